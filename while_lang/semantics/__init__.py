"""What programs and assertions mean. No solver is used here."""
