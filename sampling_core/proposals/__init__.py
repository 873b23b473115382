"""The distributions q(y | x) that candidates are drawn from."""
