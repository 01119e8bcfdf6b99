"""The measurements that the labs show, a file for each topic. NumPy only, so tests can run them."""
