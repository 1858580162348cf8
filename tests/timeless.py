"""Comparing results that were judged a moment apart."""


def timeless(results):
    """Without the length of a cell's silence, which grows from one second to the next."""
    for anchor in results["anchors"].values():
        for finding in anchor["findings"]:
            if finding["rule"] == "cell.silent":
                finding["measured"] = None
    return results
