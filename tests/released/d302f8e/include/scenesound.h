/* scenesound for C: sources placed in space, with or without an X3D scene.
 *
 *     scenesound_engine engine;
 *     scenesound_source bell;
 *     scenesound_create(NULL, &engine);                                  // 1. create
 *     scenesound_add_file_source(engine, "bell", "bell.wav", &bell);     // 2. add sources
 *     scenesound_source_set_position(bell, 3, 0, -4);
 *     scenesound_source_play(bell);
 *     scenesound_start(engine);                                          // 3. start
 *     ...
 *     scenesound_stop(engine);                                           // 4. stop
 *     scenesound_destroy(engine);
 *
 * Space is right-handed and in metres. An unturned listener or source faces -Z, with +X right and
 * +Y up. Angles are degrees. Samples are interleaved floats with full scale at 1. Text is UTF-8.
 *
 * Errors. A call that fails returns a code other than SCENESOUND_OK. A handle that was destroyed,
 * or never made, is SCENESOUND_ERROR_STALE_HANDLE; it never comes to mean something else.
 *
 * Threads. Any function may be called from any thread, and the calls on one engine take turns. All
 * but scenesound_pull may lock and allocate, so keep them out of an audio callback. Callbacks come
 * one at a time, on a thread that is within a call on their engine or, once that is started, on its
 * own. No lock is held meanwhile. They may call any function but those that step, start, stop or
 * destroy their engine. Stopping and destroying wait for one that the engine's own thread is in.
 */
#ifndef SCENESOUND_H
#define SCENESOUND_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C */

#include <scenesound/export.h>

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Errors */

typedef enum scenesound_result {
    SCENESOUND_OK = 0,
    SCENESOUND_ERROR_ARGUMENT = 1, /* A null pointer, a value out of range, an unknown name. */
    SCENESOUND_ERROR_STALE_HANDLE = 2,
    SCENESOUND_ERROR_STATE = 3, /* Not with this output or kind of source, or not now. */
    SCENESOUND_ERROR_FILE = 4,  /* A scene, a sound, a layout or a plug-in cannot be used. */
    SCENESOUND_ERROR_DEVICE = 5,
    SCENESOUND_ERROR_MEMORY = 6,
    SCENESOUND_ERROR_OTHER = 7
} scenesound_result;

/* The cause of this thread's last failure, or "". It holds until the thread's next failure. */
SCENESOUND_API const char* scenesound_last_error(void);

/* What a code means, in a few words. */
SCENESOUND_API const char* scenesound_describe(scenesound_result result);

SCENESOUND_API const char* scenesound_version(void);

/* Handles are plain values, to be copied. One of all zeros is never valid. */

typedef struct scenesound_engine {
    uint64_t id;
} scenesound_engine;

typedef struct scenesound_buffer {
    scenesound_engine engine;
    uint64_t id;
} scenesound_buffer;

typedef struct scenesound_source {
    scenesound_engine engine;
    uint64_t id;
} scenesound_source;

/* The engine */

typedef enum scenesound_output {
    SCENESOUND_OUTPUT_DEVICE = 0, /* The library opens a sound device and feeds it. */
    SCENESOUND_OUTPUT_PULLED = 1, /* The host's audio callback calls scenesound_pull. */
    SCENESOUND_OUTPUT_OFFLINE = 2 /* The host calls scenesound_render, at any pace. */
} scenesound_output;

typedef void (*scenesound_warning_callback)(const char* message, void* user_data);

/* Start from scenesound_default_settings(). 0 and NULL always mean the default. */
typedef struct scenesound_settings {
    size_t size; /* Of this struct, so that it can grow. */
    scenesound_output output;
    int rate;              /* The device's own, or else 48000. */
    const char* scene;     /* A VRML97 or X3D file. By default there is none. */
    const char* layout;    /* "stereo"; or "mono", "5.1", "binaural", a layout file, ... */
    const char* device;    /* As `scenesound devices` lists it. */
    const char* back_end;  /* "native"; or "openal". */
    double latency;        /* Seconds that the device holds ready: 0.08. */
    double speed_of_sound; /* Metres a second: 343. */
    int no_delay;
    int no_doppler;
    int no_limiter;
    int allow_network;
    size_t max_voices;                      /* No limit. */
    const char* const* plugins;             /* Files, up to a NULL. */
    scenesound_warning_callback on_warning; /* By default they go to standard error. */
    void* user_data;                        /* For on_warning. */
    int air_absorption; /* Distance takes away treble, as at 20 degrees Celsius and 70 per cent. */
    int loop_soundtracks;
    const char* const* soundtracks; /* Files that `scenesound bake` has made, up to a NULL. */
    const char* tracker; /* As --tracker takes it, and the next two as their options do. */
    const char* tracker_axes;
    const char* tracker_invert;
    int occlusion;     /* The scene's shapes stand in the way, */
    int reflections;   /* give echoes, */
    int reverberation; /* and make rooms ring. */
} scenesound_settings;

static inline scenesound_settings scenesound_default_settings(void)
{
#ifdef __cplusplus
    scenesound_settings settings = {};
#else
    scenesound_settings settings = {0};
#endif
    settings.size = sizeof settings;
    return settings;
}

/* `settings` may be NULL. There can be 1024 engines at once. */
SCENESOUND_API scenesound_result scenesound_create(const scenesound_settings* settings,
                                                   scenesound_engine* engine);

/* Stops it, and destroys its sources and buffers too. */
SCENESOUND_API scenesound_result scenesound_destroy(scenesound_engine engine);

/* Lets the engine's time run, on a thread of its own. Not for SCENESOUND_OUTPUT_OFFLINE. */
SCENESOUND_API scenesound_result scenesound_start(scenesound_engine engine);

/* Fades out and halts the time. The next start goes on from there. */
SCENESOUND_API scenesound_result scenesound_stop(scenesound_engine engine);

/* In the place of scenesound_start: steps to so many seconds after the creation, on the host's own
 * clock. An earlier time changes nothing. Live, call it at least ten times a second. */
SCENESOUND_API scenesound_result scenesound_advance_to(scenesound_engine engine, double time);

/* For SCENESOUND_OUTPUT_PULLED: fills the host's buffer, from one thread at a time. It never
 * allocates, locks or waits. If it fails, the buffer is as it was. */
SCENESOUND_API scenesound_result scenesound_pull(scenesound_engine engine, float* samples,
                                                 size_t frames);

/* For SCENESOUND_OUTPUT_OFFLINE: gives the next frames, and steps the time as far as they need,
 * which is one such call ahead of them. What moves should do so once a step: between calls of one
 * size, up to 0.1 s, or else between calls of scenesound_advance_to. */
SCENESOUND_API scenesound_result scenesound_render(scenesound_engine engine, float* samples,
                                                   size_t frames);

/* How many frames scenesound_render can give without stepping. */
SCENESOUND_API scenesound_result scenesound_get_ready_frames(scenesound_engine engine,
                                                             size_t* frames);

/* Either pointer may be NULL. */
SCENESOUND_API scenesound_result scenesound_get_format(scenesound_engine engine, int* rate,
                                                       size_t* channels);

SCENESOUND_API scenesound_result scenesound_get_time(scenesound_engine engine, double* time);

/* In seconds, from a change to its being heard, travel time aside. Offline, it is how far the time
 * is ahead of the frames that have been rendered. */
SCENESOUND_API scenesound_result scenesound_get_output_delay(scenesound_engine engine,
                                                             double* delay);

/* How often silence has had to stand in for live sound that came late. */
SCENESOUND_API scenesound_result scenesound_get_underruns(scenesound_engine engine, size_t* count);

/* The head, which turns on the listener, and soundtracks. */

/* For a host with a tracker of its own. Yaw is to the left, pitch upwards, and roll lowers the
 * right ear. Unlike a turn of the listener, it is heard from the next block that is mixed. */
SCENESOUND_API scenesound_result scenesound_set_head_angles(scenesound_engine engine, double yaw,
                                                            double pitch, double roll);

/* Takes the head's present pose for straight ahead, or else the first that comes. */
SCENESOUND_API scenesound_result scenesound_recentre(scenesound_engine engine);

/* How many poses have come, and how many bad packets were dropped. Either pointer may be NULL. */
SCENESOUND_API scenesound_result scenesound_get_tracker_counts(scenesound_engine engine,
                                                               size_t* poses, size_t* dropped);

/* Cross-fades to the same moment of another of the settings' soundtracks. The first is 0, and -1 is
 * none. */
SCENESOUND_API scenesound_result scenesound_select_soundtrack(scenesound_engine engine, int index);

/* Buffers hold sound that any number of sources can share. */

/* Copies the samples. 1 to 64 channels, in the order of a WAVE file. */
SCENESOUND_API scenesound_result scenesound_buffer_create(scenesound_engine engine,
                                                          const float* samples, size_t frames,
                                                          size_t channels, int rate,
                                                          scenesound_buffer* buffer);

/* Any format that a scene's clip may have. A long file is decoded as it plays. */
SCENESOUND_API scenesound_result scenesound_buffer_load(scenesound_engine engine, const char* file,
                                                        scenesound_buffer* buffer);

SCENESOUND_API scenesound_result scenesound_buffer_get_duration(scenesound_buffer buffer,
                                                                double* seconds);

/* Sources that have it go on playing it. */
SCENESOUND_API scenesound_result scenesound_buffer_destroy(scenesound_buffer buffer);

/* Sources. A new one is stopped, at the origin, with gain and pitch 1, and under the inverse law
 * with a reference of 1 m and at most full gain. A name may be NULL, and must not be taken. */

SCENESOUND_API scenesound_result scenesound_add_buffer_source(scenesound_engine engine,
                                                              const char* name,
                                                              scenesound_buffer buffer,
                                                              scenesound_source* source);

SCENESOUND_API scenesound_result scenesound_add_file_source(scenesound_engine engine,
                                                            const char* name, const char* file,
                                                            scenesound_source* source);

/* Plays what scenesound_source_push gives it, and silence while there is nothing. */
SCENESOUND_API scenesound_result scenesound_add_stream_source(scenesound_engine engine,
                                                              const char* name, size_t channels,
                                                              int rate, scenesound_source* source);

/* An endless sine at full scale. */
SCENESOUND_API scenesound_result scenesound_add_tone_source(scenesound_engine engine,
                                                            const char* name, double hertz,
                                                            scenesound_source* source);

/* Endless white noise, even between -1 and 1. */
SCENESOUND_API scenesound_result scenesound_add_noise_source(scenesound_engine engine,
                                                             const char* name,
                                                             scenesound_source* source);

SCENESOUND_API scenesound_result scenesound_find_source(scenesound_engine engine, const char* name,
                                                        scenesound_source* source);

/* It fades out. Sound that has left it still arrives. */
SCENESOUND_API scenesound_result scenesound_source_destroy(scenesound_source source);

/* Goes on after a pause. Otherwise it starts from the beginning, also if it is playing; only a
 * stream just plays on. */
SCENESOUND_API scenesound_result scenesound_source_play(scenesound_source source);

SCENESOUND_API scenesound_result scenesound_source_pause(scenesound_source source);

/* A stream drops what it has queued. */
SCENESOUND_API scenesound_result scenesound_source_stop(scenesound_source source);

typedef enum scenesound_state {
    SCENESOUND_STOPPED = 0,
    SCENESOUND_PLAYING = 1,
    SCENESOUND_PAUSED = 2
} scenesound_state;

SCENESOUND_API scenesound_result scenesound_source_get_state(scenesound_source source,
                                                             scenesound_state* state);

SCENESOUND_API scenesound_result scenesound_source_set_loop(scenesound_source source, int loops);

/* A factor from 0 to 10000. */
SCENESOUND_API scenesound_result scenesound_source_set_gain(scenesound_source source, double gain);

/* A factor on speed and frequency, from 1/64 to 64. It may change while the source plays. */
SCENESOUND_API scenesound_result scenesound_source_set_pitch(scenesound_source source,
                                                             double pitch);

/* 0 is for music and the like: no direction, delay or Doppler. Its law and its cone still hold. */
SCENESOUND_API scenesound_result scenesound_source_set_spatialized(scenesound_source source,
                                                                   int is_spatialized);

/* Queues samples for a stream, up to 10 s ahead. `taken` gets how many frames there was room for;
 * if it is NULL, too many are an error and none is taken. It is played by the engine's time, so
 * keep 50 ms more queued than that goes on between two pushes. After a gap it waits 50 ms. */
SCENESOUND_API scenesound_result scenesound_source_push(scenesound_source source,
                                                        const float* samples, size_t frames,
                                                        size_t* taken);

SCENESOUND_API scenesound_result scenesound_source_get_queued_frames(scenesound_source source,
                                                                     size_t* frames);

/* How a source's level falls with the distance d. Each call replaces the law before it. */

/* X3D's two ellipsoids round the source's direction: full level within the inner, falling evenly to
 * -20 dB at the outer, and silence beyond. */
SCENESOUND_API scenesound_result scenesound_source_set_ellipsoids(scenesound_source source,
                                                                  double min_front, double min_back,
                                                                  double max_front,
                                                                  double max_back);

/* 1 / (1 + rolloff (d - reference) / reference), held between the two gains. */
SCENESOUND_API scenesound_result scenesound_source_set_inverse_law(scenesound_source source,
                                                                   double reference, double rolloff,
                                                                   double min_gain,
                                                                   double max_gain);

/* The same, but with d held between the two distances, and a gain of at most 10000. */
SCENESOUND_API scenesound_result scenesound_source_set_clamped_inverse_law(scenesound_source source,
                                                                           double reference,
                                                                           double rolloff,
                                                                           double min_distance,
                                                                           double max_distance);

/* 1 - (d - reference) / falloff_distance, held between 0 and 1. */
SCENESOUND_API scenesound_result scenesound_source_set_linear_law(scenesound_source source,
                                                                  double reference,
                                                                  double falloff_distance);

/* 1 - (d - reference) falloff_factor, held between 0 and 1. */
SCENESOUND_API scenesound_result scenesound_source_set_factor_law(scenesound_source source,
                                                                  double reference,
                                                                  double falloff_factor);

/* Heard alike at any distance. */
SCENESOUND_API scenesound_result scenesound_source_set_no_law(scenesound_source source);

/* A further factor on any law: 1 within the inner cone round the source's direction, `outer_gain`
 * outside the outer one, and linear in the angle between. The angles are those of the whole cones,
 * so 360 is no cone. */
SCENESOUND_API scenesound_result scenesound_source_set_cone(scenesound_source source,
                                                            double inner_angle, double outer_angle,
                                                            double outer_gain);

/* Placing. Steady motion gives Doppler shift by itself, and a leap is cross-faded. Translations and
 * axes are in world space; a rotation leaves the position alone, and is anticlockwise as seen from
 * the tip of its axis. A matrix is 16 numbers, column after column as OpenGL has them, and leads
 * from the object's coordinates to the world's. Its scale is ignored. */

SCENESOUND_API scenesound_result scenesound_source_set_position(scenesound_source source, double x,
                                                                double y, double z);

SCENESOUND_API scenesound_result scenesound_source_set_direction(scenesound_source source, double x,
                                                                 double y, double z);

SCENESOUND_API scenesound_result scenesound_source_translate(scenesound_source source, double x,
                                                             double y, double z);

SCENESOUND_API scenesound_result scenesound_source_rotate(scenesound_source source, double angle,
                                                          double x, double y, double z);

SCENESOUND_API scenesound_result scenesound_source_set_matrix(scenesound_source source,
                                                              const float matrix[16]);

SCENESOUND_API scenesound_result scenesound_source_get_matrix(scenesound_source source,
                                                              float matrix[16]);

/* The listener starts at the origin. In a scene it follows the bound Viewpoint until it is placed.
 */

SCENESOUND_API scenesound_result scenesound_listener_set_position(scenesound_engine engine,
                                                                  double x, double y, double z);

SCENESOUND_API scenesound_result scenesound_listener_set_orientation(scenesound_engine engine,
                                                                     double forward_x,
                                                                     double forward_y,
                                                                     double forward_z, double up_x,
                                                                     double up_y, double up_z);

SCENESOUND_API scenesound_result scenesound_listener_translate(scenesound_engine engine, double x,
                                                               double y, double z);

SCENESOUND_API scenesound_result scenesound_listener_rotate(scenesound_engine engine, double angle,
                                                            double x, double y, double z);

SCENESOUND_API scenesound_result scenesound_listener_set_matrix(scenesound_engine engine,
                                                                const float matrix[16]);

/* Takes the inverse: the matrix that gluLookAt makes. */
SCENESOUND_API scenesound_result scenesound_listener_set_view_matrix(scenesound_engine engine,
                                                                     const float matrix[16]);

SCENESOUND_API scenesound_result scenesound_listener_get_matrix(scenesound_engine engine,
                                                                float matrix[16]);

/* Hands the listener back to the scene's Viewpoints. */
SCENESOUND_API scenesound_result scenesound_listener_follow_viewpoint(scenesound_engine engine);

/* A scene's events. Nodes go by their DEF names. */

/* The value is in VRML's syntax, such as "0 1 0". An SFTime may be "now" or "now+1.5". */
SCENESOUND_API scenesound_result scenesound_send(scenesound_engine engine, const char* node,
                                                 const char* field, const char* value);

/* Clicks a TouchSensor. */
SCENESOUND_API scenesound_result scenesound_touch(scenesound_engine engine, const char* sensor);

/* A field's new value: its numbers one after another, with 1 for TRUE, or else its strings. */
typedef struct scenesound_event {
    double time; /* Seconds after the creation. */
    const double* numbers;
    size_t number_count;
    const char* const* strings;
    size_t string_count;
} scenesound_event;

typedef void (*scenesound_event_callback)(const scenesound_event* event, void* user_data);

/* Has each new value of a field given to the callback, in the place of an earlier one for the same
 * names. NULL ends that, though a call that has begun on another thread runs to its end. */
SCENESOUND_API scenesound_result scenesound_watch(scenesound_engine engine, const char* node,
                                                  const char* field,
                                                  scenesound_event_callback callback,
                                                  void* user_data);

#ifdef __cplusplus
}
#endif

/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
