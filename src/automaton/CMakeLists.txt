atest_library(automaton USES solver)
