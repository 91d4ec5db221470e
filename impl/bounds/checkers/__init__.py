"""What decides whether a certificate holds. Every function here is verified, and works on plain lists."""
