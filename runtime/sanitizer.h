/* Whether this is built with AddressSanitizer, which gcc and clang tell in different ways. */
#ifndef RG_SANITIZER_H
#define RG_SANITIZER_H

#if defined(__SANITIZE_ADDRESS__)
#define RG_IS_SANITIZED 1
#elif defined(__has_feature)
#define RG_IS_SANITIZED __has_feature(address_sanitizer)
#else
#define RG_IS_SANITIZED 0
#endif

#endif
