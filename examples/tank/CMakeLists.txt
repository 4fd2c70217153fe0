atest_model(tank tank.cpp)
