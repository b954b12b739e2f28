"""Results that an earlier release saved, in today's terms."""


def with_new_keys(station):
    """An entry of `stations` that release 1 saved, as it is written now."""
    plain = {"indices": {}, "operators": 1, "person": None, "equipment": [], "overrun_chance": None}
    straight = {"legs": {}, "side": None, "starts": {}, "waiting": 0}
    by_product = {"product_indices": {}, "worst_products": {}}
    no_order = {"window": None, "overload": None}
    return {
        **station,
        "name": str(station["number"]),
        **plain,
        **straight,
        **no_order,
        **by_product,
    }
