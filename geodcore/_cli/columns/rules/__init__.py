"""The rules of detection. Each looks at a survey and the spec so far, and returns a finding."""
