"""The one way in for numbers: units become SI, masks NaN, and labels are checked and kept."""
