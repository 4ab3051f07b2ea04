# Judges whether a track is a left-hand circuit of runway 10 at Keflavik. Every stage must be flown, in order.
# A line has FlightGear's seconds, latitude, longitude, feet above the ground, true heading, knots over the ground, and whether
# there is weight on the wheels.

function near(degrees) { return (heading - degrees + 380) % 360 <= 40 }

# The runway lies along one parallel, and is 60 m wide. Places are in metres east and north of its western end.
function on_runway() { return on_wheels && east > 0 && east < 3050 && north > -30 && north < 30 }

function at_pattern_height() { return height > 900 && height < 1200 }

function is_in(name) {
  if (name == "line-up") return on_runway() && knots < 2 && near(90)
  if (name == "take-off roll") return on_runway() && knots > 40
  if (name == "upwind") return height > 200 && near(90) && north > -300 && north < 300
  if (name == "crosswind") return height > 400 && near(0) && north > 300
  if (name == "downwind") return at_pattern_height() && near(270) && north > 1000 && east > 0
  if (name == "base") return height > 400 && near(180) && north > 500 && east < 0
  if (name == "final") return height > 50 && height < 500 && near(90) && north > -100 && north < 100 && east < 0
  if (name == "touchdown") return on_runway() && knots > 20
  return on_runway() && knots < 2
}

BEGIN {
  stages = split("line-up,take-off roll,upwind,crosswind,downwind,base,final,touchdown,full stop", names, ",")
  airborne = 3; landed = 8
  next_stage = 1
}

NF == 7 {
  north = ($2 - 63.985042) * 111500; east = ($3 + 22.654998) * 48900
  height = $4; heading = $5; knots = $6; on_wheels = $7 == "true"
  if (on_wheels && (!on_runway() || (next_stage > airborne && next_stage < landed))) {
    fault = sprintf("it was on the ground at %d s, %d m east and %d m north, before the %s", $1, east, north, names[next_stage])
    exit
  }

  # A leg counts when it has been held, and not when a turn passes through it.
  if (next_stage > stages || !is_in(names[next_stage])) { since = ""; next }
  if (since == "") since = $1
  if (next_stage >= airborne && next_stage < landed && $1 - since < 10) next
  printf "%-14s %4d s %5d ft %4d kt  heading %03d %6d m east %5d m north\n", \
    names[next_stage++], $1, height, knots, heading, east, north
  since = ""
}

END {
  if (!fault && next_stage <= stages) fault = "it never came to the " names[next_stage]
  if (fault) { print fault; exit 1 }
}
