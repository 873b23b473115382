"""The parts that several samplers share."""
