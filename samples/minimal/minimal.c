/* A tone flies past from left to right, with no scene at all. */

#include <scenesound.h>

#include <stdio.h>
#include <stdlib.h>
#include <threads.h>

static void check(scenesound_result result)
{
    if (result != SCENESOUND_OK) {
        fprintf(stderr, "minimal-c: %s\n", scenesound_last_error());
        exit(EXIT_FAILURE);
    }
}

int main(void)
{
    const double speed = 20;
    const struct timespec frame = {.tv_nsec = 16000000};

    /* 1. Create. */
    scenesound_engine engine;
    check(scenesound_create(NULL, &engine));

    /* 2. Add sources. */
    scenesound_source horn;
    check(scenesound_add_tone_source(engine, "horn", 440, &horn));
    check(scenesound_source_set_position(horn, -1.5 * speed, 0, -4));
    check(scenesound_source_play(horn));

    /* 3. Start, and move things whenever you like. */
    check(scenesound_start(engine));
    for (double time = 0; time < 3; check(scenesound_get_time(engine, &time))) {
        check(scenesound_source_set_position(horn, (time - 1.5) * speed, 0, -4));
        thrd_sleep(&frame, NULL);
    }

    /* 4. Stop. */
    check(scenesound_stop(engine));
    check(scenesound_destroy(engine));
    return EXIT_SUCCESS;
}
