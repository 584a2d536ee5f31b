/* Callers that run at once, have a small stack, or were forked. */
#include "problem.h"

#include <pthread.h>

#define CALLERS 4
#define SMALL_STACK (256 * 1024)

typedef struct {
    function function;
    recipe recipe;
    const hermite_options *options;
    uint64_t expected;
} job;

typedef struct {
    job jobs[4 * FUNCTION_COUNT];
    size_t count;
} workload;

static void add(workload *w, function f, recipe r, const hermite_options *options) {
    CHECK(w->count < COUNT(w->jobs));
    w->jobs[w->count++] = (job){f, r, options, answer(f, r, options)};
}

static void repeat_jobs(void *data) {
    const workload *w = data;
    for (const job *j = w->jobs; j < w->jobs + w->count; j++)
        CHECK(answer(j->function, j->recipe, j->options) == j->expected);
}

static void *caller(void *data) {
    repeat_jobs(data);
    return NULL;
}

static pthread_t start_on_small_stack(workload *w) {
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, SMALL_STACK));
    CHECK(!pthread_create(&thread, &attributes, caller, w));
    pthread_attr_destroy(&attributes);
    return thread;
}

int main(void) {
    hermite_options *automatic = options_with_threads(3), *recursive = options_with_threads(1);
    CHECK_STATUS(hermite_options_set_algorithm(recursive, HERMITE_ALGORITHM_RECURSIVE), HERMITE_OK);

    workload shared = {.count = 0}, deep = {.count = 0};
    add(&shared, HNF, THREADED, automatic);
    add(&shared, DETERMINANT, THREADED, automatic);
    FOR_FUNCTIONS(f) {
        add(&shared, f, (recipe){16, 70, MANY_FACTORS}, automatic);
        add(&deep, f, MODERATE, recursive);
        add(&deep, f, (recipe){48, 3, DENSE}, automatic);
        add(&deep, f, (recipe){2, 30000, DENSE}, automatic);
    }
    add(&deep, HNF, (recipe){200, 3, MANY_FACTORS}, recursive);
    add(&deep, SMITH, (recipe){200, 3, MANY_FACTORS}, automatic);

    /* The forks come while other threads are inside the library, so a lock held there would stay held. */
    pthread_t threads[CALLERS];
    for (int i = 0; i < CALLERS; i++) threads[i] = start_on_small_stack(i ? &shared : &deep);
    describe("a forked child");
    for (size_t i = 0; i < repeated(2); i++) CHECK(exit_code_in_child(repeat_jobs, &shared) == 0);
    for (int i = 0; i < CALLERS; i++) CHECK(!pthread_join(threads[i], NULL));

    hermite_options_free(automatic);
    hermite_options_free(recursive);
}
