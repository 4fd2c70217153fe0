/* The interface between atest and a model in a shared library. */
#ifndef ATEST_MODEL_H
#define ATEST_MODEL_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct atest_model {
    /* Names, each list ending in NULL. They are bound to the specification by name. */
    const char* const* inputs;
    const char* const* outputs;
    const char* const* parameters; /* may be NULL */
    const double* parameter_defaults;

    /* A run at time 0, or NULL on failure. */
    void* (*create)(double period, const double* parameters);
    /* The k-th call takes the inputs of time k * period and gives the outputs of that same time. It then
       advances one period with the inputs held. Returns 0 on success. */
    int (*step)(void* run, const double* inputs, double* outputs);
    /* An independent copy of a run. May be NULL: prefixes are then simulated again. */
    void* (*clone)(const void* run);
    void (*destroy)(void* run);
    /* Why the last call failed. May be NULL. */
    const char* (*last_error)(void);
} atest_model;

/* The one symbol that a model exports. */
#ifdef __GNUC__
__attribute__((visibility("default")))
#endif
const atest_model*
atest_model_v1(void);

#ifdef __cplusplus
}
#endif

#endif
