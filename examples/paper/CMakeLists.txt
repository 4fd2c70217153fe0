atest_model(s1 s1.cpp)
atest_model(s2 s2.cpp)
