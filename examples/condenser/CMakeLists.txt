atest_model(condenser condenser.cpp)
