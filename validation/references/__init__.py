"""What answers for a state: a model, HAPropsSI, or a frame of measurements."""
