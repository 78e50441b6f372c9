# ambiguous-file: twin.yaml claims the same keys.
side: left
