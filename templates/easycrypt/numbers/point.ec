exact mean_point.
