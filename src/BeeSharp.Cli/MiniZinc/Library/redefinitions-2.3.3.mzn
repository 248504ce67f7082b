predicate float_set_in(var float: x, set of float: values) = float_dom(x, set_to_ranges(values));
