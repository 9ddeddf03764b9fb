#include "sim/base/termination.h"

#include "sim/base/error.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

static const int delayed[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static unsigned holds;
static struct sigaction usual[VK_COUNT(delayed)];
static atomic_int pending;

static void note_signal(int number) {
    pending = number;
}

void vk_termination_hold(void) {
    pthread_mutex_lock(&lock);
    for (size_t i = 0; !holds && i < VK_COUNT(delayed); i++) {
        sigaction(delayed[i], NULL, &usual[i]);
        /* A signal that the parent ignores, as nohup does, stays ignored. */
        if (usual[i].sa_handler != SIG_IGN)
            sigaction(delayed[i], &(struct sigaction){.sa_handler = note_signal}, NULL);
    }
    holds++;
    pthread_mutex_unlock(&lock);
}

int vk_termination_pending(void) {
    return pending;
}

void vk_termination_release(void) {
    pthread_mutex_lock(&lock);
    if (--holds == 0) {
        for (size_t i = 0; i < VK_COUNT(delayed); i++)
            sigaction(delayed[i], &usual[i], NULL);
        int number = atomic_exchange(&pending, 0);
        if (number)
            raise(number);
    }
    pthread_mutex_unlock(&lock);
}
