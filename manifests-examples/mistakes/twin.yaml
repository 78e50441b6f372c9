# ambiguous-file: twin.yml claims the same keys.
side: right
