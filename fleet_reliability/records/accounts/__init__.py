"""Users, their roles and their sign-ins."""
