<?xml version="1.0" encoding="Shift_JIS"?>
<node name="日"><value v="本"/></node>