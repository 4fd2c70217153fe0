atest_library(game USES automaton)
