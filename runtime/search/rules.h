/* The numbers of a cost model. Its owner gives each when it is first needed. */
#ifndef RG_SEARCH_RULES_H
#define RG_SEARCH_RULES_H

#include <stdint.h>

/* gen/order/model.lua says what is asked, and what the answers mean. */
typedef enum { RG_ASK_STATES, RG_ASK_JOIN, RG_ASK_STEP } rg_question;
enum { RG_ARGUMENTS = 6, RG_ANSWERS = 7, RG_RULE_BITS = 12 };

typedef struct {
  uint8_t of[RG_ARGUMENTS];
} rg_arguments;

typedef struct {
  void (*ask)(void *owner, rg_question question, rg_arguments arguments, double *answers);
  void *owner;
  /* An answer stays until another needs its place. A key of 0 marks a place that is free. */
  uint64_t keys[1 << RG_RULE_BITS];
  double answers[1 << RG_RULE_BITS][RG_ANSWERS];
} rg_rules;

/* The answers are good until the next call. */
static inline const double *rg_rule(rg_rules *rules, rg_question question, rg_arguments arguments) {
  uint64_t key = (uint64_t)question + 1;
  for (int i = 0; i < RG_ARGUMENTS; i++)
    key = key << 8 | arguments.of[i];
  uint64_t place = (key ^ key >> 29) * 0x9e3779b97f4a7c15 >> (64 - RG_RULE_BITS);
  if (rules->keys[place] != key) {
    rules->keys[place] = 0; /* `ask` need not return */
    rules->ask(rules->owner, question, arguments, rules->answers[place]);
    rules->keys[place] = key;
  }
  return rules->answers[place];
}

#endif
