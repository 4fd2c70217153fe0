// Sets a radiator fan from a table of coolant temperatures. Fault: two rows of the table do not meet, so
// between 103.4 and 103.55 degrees no row applies and the fan stops.
#include <algorithm>
#include <atest/model.hpp>

struct RadiatorFan {
    static constexpr std::array inputs{"coolant", "road_speed", "air_conditioning"};
    static constexpr std::array outputs{"rpm"};
    struct Row {
        double from, to, duty_from, duty_to;
    };
    static constexpr std::array<Row, 5> curve{{
        {-40, 85, 0, 0},
        {85, 94, 0.2, 0.45},
        {94, 103.4, 0.45, 0.7},
        {103.55, 112, 0.7, 1},
        {112, 150, 1, 1},
    }};
    double dt, rpm = 0;

    explicit RadiatorFan(const atest::Setup& setup) : dt(setup.period()) {}

    static double look_up(double coolant) {
        for (const Row& row : curve) {
            if (coolant >= row.from && coolant < row.to) {
                const double part = (coolant - row.from) / (row.to - row.from);
                return row.duty_from + part * (row.duty_to - row.duty_from);
            }
        }
        return 0;
    }

    std::array<double, 1> step(double coolant, double road_speed, double air_conditioning) {
        double duty = look_up(coolant);
        if (road_speed > 80)  // the wind does part of the work
            duty *= 0.8;
        if (air_conditioning != 0)
            duty = std::max(duty, 0.4);
        const double windmill = 2 * road_speed;
        rpm += (std::max(3000 * duty, windmill) - rpm) * dt / 0.8;
        return {rpm};
    }
};
ATEST_MODEL(RadiatorFan)
