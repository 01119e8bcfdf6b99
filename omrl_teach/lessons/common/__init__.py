"""The labs and measurements that several lessons use."""
