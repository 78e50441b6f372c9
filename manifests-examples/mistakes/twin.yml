# ambiguous-file: twin.yaml has the same base name.
side: left
