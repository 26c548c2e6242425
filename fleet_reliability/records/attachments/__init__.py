"""Photos and invoices. They live in the database, so that backups and copies have them."""
