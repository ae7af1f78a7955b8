"""What one client's abuse of the daemon costs another client."""
