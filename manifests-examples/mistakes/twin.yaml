# ambiguous-file: twin.yml has the same base name.
side: right
