"""What fewer repeat failures would bring."""
