# The leader taxes coal. The follower then runs the mix of coal and wind that earns it most.
var tax >= 0, <= 8;
var coal;  var wind;                  # the follower's choice
var demand_price;  var coal_price;    # the multipliers of its two limits

# The revenue is tax * coal. By the follower's strong duality, that is this linear expression.
maximize revenue: 8*coal + 3*wind - 6*demand_price - 4*coal_price;

subject to demand:   demand_price >= 0 complements coal + wind <= 6;
subject to capacity: coal_price >= 0   complements coal <= 4;
subject to run_coal: coal >= 0 complements demand_price + coal_price >= 8 - tax;
subject to run_wind: wind >= 0 complements demand_price >= 3;
