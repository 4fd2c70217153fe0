// A lorry's tail lift, which may move only with the handbrake on. Fault: three words on the service bus
// still open the factory's run-in mode, which skips that interlock.
#include <algorithm>
#include <atest/model.hpp>
#include <cstdint>

struct TailLift {
    static constexpr std::array inputs{"lever", "handbrake", "service"};
    static constexpr std::array outputs{"height", "drive"};
    enum class Session : std::uint8_t { closed, greeted, identified, run_in };
    Session session = Session::closed;
    std::uint16_t last_word = 0;
    double dt, height = 0, speed = 0;

    explicit TailLift(const atest::Setup& setup) : dt(setup.period()) {}

    void receive(std::uint16_t word) {
        switch (session) {
            case Session::closed:
                if (word == 0x3C5A)
                    session = Session::greeted;
                break;
            case Session::greeted:
                session = word == 0x91E4 ? Session::identified : Session::closed;
                break;
            case Session::identified:
                session = word == 0x07B2 ? Session::run_in : Session::closed;
                break;
            case Session::run_in:
                if (word == 0)
                    session = Session::closed;
                break;
        }
    }

    std::array<double, 2> step(double lever, double handbrake, double service) {
        const auto word = static_cast<std::uint16_t>(service);
        if (word != last_word)
            receive(word);
        last_word = word;

        double drive = 0;
        if (handbrake != 0 || session == Session::run_in) {
            if (lever > 0.2 && height < 1.2)
                drive = 1;
            else if (lever < -0.2 && height > 0)
                drive = -1;
        }
        speed += (0.15 * drive - speed) * dt / 0.3;
        height = std::clamp(height + speed * dt, 0.0, 1.25);
        return {height, drive};
    }
};
ATEST_MODEL(TailLift)
