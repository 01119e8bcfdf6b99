"""Drawings of one real run, in which things move. Each is one SVG, made with NumPy alone.

watching.py    runs Algorithm 1, and notes the replays that a `Run` forgets
retracing.py   goes through a phase again, for the bonuses and plans of each episode
svg.py         elements whose attributes follow tracks in time
scene.py       beats, subtitles and readouts, and the finished file
figures.py     the robot, a guest, a cup, a bracket; palette.py has their colours
board.py       where a world's rows stand; crowd.py does the same for its guests
parts/         the four parts of a phase, each drawn at any size
films/         whole scenes, each a function from a run to a `Scene`
sketches.py    still pictures of worlds
"""
