/* Delays SIGINT, SIGTERM, SIGHUP and SIGQUIT while a temporary file or folder has a name, so that
 * it can be removed first. For programs only: a library must leave signals alone. */
#ifndef VK_TERMINATION_H
#define VK_TERMINATION_H

/* Holds may be nested, and several threads may hold at once. A blocking call that a held signal
 * interrupts fails with EINTR. */
void vk_termination_hold(void);

/* The signal that has come during the hold, or 0. */
int vk_termination_pending(void);

/* When the last hold ends, a signal that has come takes its usual effect. */
void vk_termination_release(void);

#endif
