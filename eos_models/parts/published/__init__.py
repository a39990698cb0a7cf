"""The equations of each publication, as parts. A file here reads like its paper."""
