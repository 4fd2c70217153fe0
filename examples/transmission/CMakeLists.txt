atest_model(transmission transmission.cpp)
