atest_model(cars cars.cpp)
