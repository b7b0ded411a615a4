#if defined(__GNUC__)
#define ROOMGEN_PER_THREAD __thread
#elif __STDC_VERSION__ >= 201112L && !defined(__TINYC__)
#define ROOMGEN_PER_THREAD _Thread_local
#else
#define ROOMGEN_PER_THREAD /* this compiler has no such storage, so call from one thread */
#endif
