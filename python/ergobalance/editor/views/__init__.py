"""What the page shows, as JSON. Every figure is worked out and put into words here.

`static/types.js` describes the same objects.
"""
