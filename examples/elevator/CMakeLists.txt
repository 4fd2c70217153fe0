atest_model(elevator elevator.cpp)
