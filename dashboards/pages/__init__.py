"""The pages. They are drawn here, charts too, and the browser only keeps them up to date."""
