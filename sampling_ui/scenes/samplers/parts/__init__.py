"""What the scenes of several samplers share."""
