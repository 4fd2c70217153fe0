// Pushes each heavy parcel off a belt when it reaches the chute. Fault: jobs have five-bit tickets and 0
// marks a free slot, so the 32nd heavy parcel is never pushed.
#include <atest/model.hpp>
#include <cstdint>

class ParcelDiverter {
public:
    static constexpr std::array inputs{"beam", "weight", "belt"};
    static constexpr std::array outputs{"pusher", "belt_speed"};

    explicit ParcelDiverter(const atest::Setup& setup) : dt_(setup.period()) {}

    std::array<double, 2> step(double beam, double weight, double belt) {
        const bool blocked = beam != 0;
        if (blocked && !was_blocked_ && weight > heavy)
            schedule();
        was_blocked_ = blocked;

        speed_ += (belt - speed_) * dt_ / 0.5;
        bool push = false;
        for (Job& job : jobs_) {
            if (job.ticket == 0)
                continue;
            job.to_go -= speed_ * dt_;
            if (job.to_go <= 0) {
                push = true;
                job.ticket = 0;
            }
        }
        return {double(push), speed_};
    }

private:
    struct Job {
        std::uint8_t ticket = 0;
        double to_go = 0;  // m
    };
    static constexpr double heavy = 20, chute = 0.3;

    void schedule() {
        ticket_ = static_cast<std::uint8_t>((ticket_ + 1) & 0x1F);
        for (Job& job : jobs_) {
            if (job.ticket == 0) {
                job = {ticket_, chute};
                return;
            }
        }
    }

    std::array<Job, 4> jobs_{};
    std::uint8_t ticket_ = 0;
    bool was_blocked_ = false;
    double dt_, speed_ = 1;
};
ATEST_MODEL(ParcelDiverter)
