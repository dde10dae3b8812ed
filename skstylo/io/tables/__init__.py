"""Tables of counts, of metadata and of texts, and word lists."""
