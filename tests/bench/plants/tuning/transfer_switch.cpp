// A timing race. A transfer switch moves a load from the mains to a generator and back. If the mains return
// just as the generator's breaker closes, the two sequences overlap and both breakers conduct at once.
#include <atest/model.hpp>
#include <cmath>

class TransferSwitch {
public:
    static constexpr std::array inputs{"mains", "generator", "load"};
    static constexpr std::array outputs{"overlap"};

    explicit TransferSwitch(const atest::Setup& setup) : period_(setup.period()) {}

    std::array<double, 1> step(double mains, double generator, double load) {
        const double now = overlap_;
        overlap_ = 0;
        if (mains == 0) {
            wait_for_generator(generator != 0, load);
        } else {
            if (outage_ > 0 && was_armed_) {
                overlap_ = overlap_on_return();
            }
            healthy_ = outage_ > 0 ? 0 : healthy_ + period_;
            outage_ = ready_ = 0;
        }
        return {now};
    }

private:
    /// The controller is armed by two seconds of healthy mains.
    void wait_for_generator(bool running, double load) {
        if (outage_ == 0) {
            was_armed_ = healthy_ >= 2;
            broken_load_ = load;
        }
        outage_ += period_;
        ready_ = running ? ready_ + period_ : 0;
    }

    /// Worst when the outage timer and the generator's warm-up both run out as the mains return.
    double overlap_on_return() const {
        const double miss = std::abs(outage_ - 3.2) + std::abs(ready_ - 1.4);
        const double arcing = 0.7 + 0.3 * broken_load_;
        return 40 * arcing / (1 + miss / 0.5);
    }

    double period_;
    double healthy_ = 0, outage_ = 0, ready_ = 0;  ///< for how long each has lasted
    double broken_load_ = 0, overlap_ = 0;
    bool was_armed_ = false;
};

ATEST_MODEL(TransferSwitch)
