"""What programs and assertions look like: trees, and the way from text to trees and back."""
