#include "run/read_ahead.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    RING_CHUNKS = 8
};

typedef struct ready_chunk {
    size_t size;
    read_status status; /* of what follows the data */
    uint8_t data[JOB_CHUNK_BYTES];
} ready_chunk;

typedef struct chunk_ring {
    text_source source;
    failure why;
    sem_t empty_chunks;
    sem_t full_chunks;
    atomic_bool is_abandoned;

    /* The scanning thread's. */
    ready_chunk *current; /* NULL between two */
    size_t taken;         /* of `current` */
    size_t next_index;

    ready_chunk chunks[RING_CHUNKS];
} chunk_ring;

static void wait_for(sem_t *semaphore) {
    while (sem_wait(semaphore) != 0) {
    }
}

static bool is_final(read_status status) {
    return status == READ_END || status == READ_FAILED;
}

static void *fill_ring(void *context) {
    chunk_ring *ring = context;
    read_status status = READ_DATA;
    for (size_t index = 0; !is_final(status); index++) {
        wait_for(&ring->empty_chunks);
        if (ring->is_abandoned)
            break;
        ready_chunk *chunk = &ring->chunks[index % RING_CHUNKS];
        chunk->size = 0;
        while (!is_final(status) && sizeof chunk->data - chunk->size >= READ_LEAST_BYTES) {
            read_request request = {chunk->data + chunk->size, sizeof chunk->data - chunk->size,
                                    READ_WAIT_FOREVER, 0};
            status = ring->source.read(ring->source.context, &request, &ring->why);
            chunk->size += request.size;
        }
        chunk->status = status;
        sem_post(&ring->full_chunks);
    }
    return NULL;
}

static read_status read_ring(void *context, read_request *request, failure *why) {
    chunk_ring *ring = context;
    if (ring->current == NULL) {
        wait_for(&ring->full_chunks);
        ring->current = &ring->chunks[ring->next_index++ % RING_CHUNKS];
        ring->taken = 0;
    }
    const ready_chunk *chunk = ring->current;
    size_t left = chunk->size - ring->taken;
    if (left == 0) {
        if (chunk->status == READ_FAILED)
            *why = ring->why;
        return chunk->status;
    }
    request->size = left < request->capacity ? left : request->capacity;
    memcpy(request->to, chunk->data + ring->taken, request->size);
    ring->taken += request->size;
    if (ring->taken == chunk->size && !is_final(chunk->status)) {
        ring->current = NULL;
        sem_post(&ring->empty_chunks);
    }
    return READ_DATA;
}

static chunk_ring *ring_new(text_source source) {
    chunk_ring *ring = calloc(1, sizeof *ring);
    if (ring != NULL) {
        ring->source = source;
        sem_init(&ring->empty_chunks, 0, RING_CHUNKS);
        sem_init(&ring->full_chunks, 0, 0);
    }
    return ring;
}

void read_ahead_finish_text(input_job *job) {
    chunk_ring *ring = ring_new(job->source);
    pthread_t thread;
    bool has_thread = ring != NULL && pthread_create(&thread, NULL, fill_ring, ring) == 0;
    if (has_thread)
        job->source = (text_source){read_ring, ring};
    while (job_step(job)) {
    }
    if (has_thread) {
        ring->is_abandoned = true;
        sem_post(&ring->empty_chunks);
        pthread_join(thread, NULL);
        job->source = ring->source;
    }
    free(ring);
}
