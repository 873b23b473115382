"""Running a sampler on a target: `sample`, the starts, the driver, and the `Run` that results."""
