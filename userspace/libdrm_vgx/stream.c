// SPDX-License-Identifier: MIT
/*
 * Command streams. Jobs follow one another up a buffer while their data grows
 * down from its end, and the stream moves to another buffer when the two meet.
 *
 * Each job ends by writing its number to a word at the start of the first
 * buffer. That tells which buffers are free without a system call, and a job
 * whose fence signalled without it has failed. Writing, submitting and waiting
 * for a job therefore take two ioctls in all. Jobs in flight do not share a
 * word, since those behind a failed one may still run.
 *
 * In a child of fork(), an inherited stream has no room, so that the inline
 * functions cannot write to the parent's buffer. See own_stream().
 */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "private.h"

#define BUFFER_SIZE	((size_t)2 * VGX_STREAM_MAX_RESERVE)
#define MAX_BUFFERS	4
/* Also the most jobs in flight. */
#define STATUS_WORDS	1024
#define PROLOGUE_WORDS	3
#define EPILOGUE_WORDS	4
/* Kept between stream->end and the data, to end this job and start the next. */
#define GAP_WORDS	8
/* Between tries of an ioctl that found no memory. It doubles up to the second. */
#define FIRST_PAUSE_US	1000
#define LAST_PAUSE_US	(FIRST_PAUSE_US << 7)

_Static_assert(PROLOGUE_WORDS + EPILOGUE_WORDS <= GAP_WORDS, "the gap is too small");

struct buffer {
	struct vgx_pool *pool;
	uint32_t *words;
	uint64_t last_job;
};

struct stream {
	struct vgx_stream base;
	struct vgx_device *device;
	uint32_t ctx_id;
	uint64_t context;
	int error;
	void (*on_full)(void *data);
	void *on_full_data;

	struct buffer buffers[MAX_BUFFERS];
	unsigned int buffer_count;
	struct buffer *buffer;
	uint32_t *job;			/* the job being written */
	uint32_t *body;			/* and the end of its prologue */
	uint32_t *sink;			/* takes what is written after an error */
	size_t sink_size;

	uint64_t submitted;
	uint64_t passed;		/* jobs up to here were seen to write their status */
	uint64_t ended;			/* the last job whose fence was seen to signal */
	uint32_t timeline;		/* a syncobj with a point for each job */
	uint32_t wait_sync;		/* binary syncobjs, made on first use */
	uint32_t export_sync;
	bool must_wait;			/* @wait_sync holds back the next job */

	struct vgx_pool_list pools;
	struct vgx_loans loans;

	unsigned int generation;	/* of the process whose handles these are */
	bool suspended;
	struct vgx_stream at_fork;	/* @base, while it is suspended */

	LIST_ENTRY(stream) link;	/* under the device's lock */
};

static struct stream *to_stream(const struct vgx_stream *stream)
{
	return (struct stream *)stream;
}

static bool job_is_empty(const struct stream *s)
{
	return s->error || s->base.next == s->body;
}

static uint64_t device_address(const struct stream *s, const uint32_t *word)
{
	return s->buffer->pool->address + (uint64_t)(word - s->buffer->words) * 4;
}

static uint64_t last_passed(struct stream *s)
{
	for (uint64_t job = s->passed + 1; job <= s->submitted; job++) {
		const uint32_t *status = &s->buffers[0].words[job % STATUS_WORDS];

		if (__atomic_load_n(status, __ATOMIC_ACQUIRE) != (uint32_t)job)
			break;
		s->passed = job;
	}
	return s->passed;
}

static void release_held_pools(struct stream *s)
{
	uint64_t passed;

	if (!s->pools.held_count)
		return;
	/* The job that passed last may still be storing its context record. */
	passed = last_passed(s);
	vgx_pool_list_release(&s->pools, passed > s->ended ? passed - 1 : s->ended);
}

static void discard(struct stream *s, size_t bytes)
{
	if (bytes > s->sink_size) {
		free(s->sink);
		s->sink_size = bytes;
		s->sink = bytes < SIZE_MAX / 2 ? malloc(bytes + (size_t)2 * GAP_WORDS * 4) : NULL;
		if (!s->sink) {
			fprintf(stderr, "libdrm_vgx: cannot reserve %zu bytes; the limit is %d\n",
				bytes, VGX_STREAM_MAX_RESERVE);
			abort();
		}
	}
	s->base.next = s->sink;
	s->base.end = s->sink + (s->sink_size + 7) / 8 * 2;
}

static int fail(struct stream *s, int error)
{
	if (!s->error) {
		s->error = error;
		discard(s, 0);
		vgx_loans_drop(s->device, &s->loans);
		vgx_pool_list_drop_used(&s->pools);
	}
	return s->error;
}

static uint32_t *put_address_packet(uint32_t *word, uint32_t header, uint64_t address)
{
	*word = header;
	memcpy(word + 1, &address, sizeof(address));
	return word + 3;
}

static void start_job(struct stream *s, uint32_t *word)
{
	s->job = word;
	if (s->context)
		word = put_address_packet(word, VGX_HEADER(VGX_OP_CONTEXT, 2, 0), s->context);
	s->body = word;
	s->base.next = word;
	if (s->base.end < word)
		s->base.end = word;
}

static void start_buffer(struct stream *s, struct buffer *buffer)
{
	s->buffer = buffer;
	s->base.end = buffer->words + BUFFER_SIZE / 4 - GAP_WORDS;
	start_job(s, buffer->words + STATUS_WORDS);
}

static int add_buffer(struct stream *s)
{
	struct buffer *buffer = &s->buffers[s->buffer_count];
	int ret = vgx_pool_new(s->device, BUFFER_SIZE, 0, &buffer->pool);

	if (ret)
		return ret;
	buffer->words = vgx_pool_map(buffer->pool);
	if (!buffer->words) {
		ret = -errno;
		vgx_pool_del(buffer->pool);
		return ret;
	}
	s->buffer_count++;
	start_buffer(s, buffer);
	return 0;
}

static int wait_fence(const struct stream *s, uint64_t point, int64_t timeout_ns)
{
	struct drm_syncobj_timeline_wait arg = {
		.handles = (uintptr_t)&s->timeline,
		.points = (uintptr_t)&point,
		.count_handles = 1,
		.timeout_nsec = vgx_deadline(timeout_ns),
	};
	int ret;

	while ((ret = vgx_ioctl(s->device, DRM_IOCTL_SYNCOBJ_TIMELINE_WAIT, &arg)) == -ENOMEM) {
		if (vgx_deadline(1) > arg.timeout_nsec)
			return -ETIME;
		usleep(FIRST_PAUSE_US);
	}
	return ret;
}

/* Waits for a job that has been submitted. */
static int wait_job(struct stream *s, uint64_t point, int64_t timeout_ns)
{
	int ret;

	if (s->error || point <= s->ended)
		return s->error;

	ret = wait_fence(s, point, timeout_ns);
	if (ret)
		return ret == -ETIME ? ret : fail(s, ret);
	s->ended = point;
	release_held_pools(s);
	return last_passed(s) < point ? fail(s, -ECANCELED) : 0;
}

static struct drm_vgx_array make_array(const void *elements, uint32_t count, uint32_t stride)
{
	return (struct drm_vgx_array) { count ? (uintptr_t)elements : 0, count, stride };
}

/* The stream's own jobs give back memory as they end, and so do the pools that they hold. */
static int wait_for_memory(struct stream *s, unsigned int pause_us)
{
	if (s->ended < s->submitted)
		wait_job(s, s->submitted, (int64_t)pause_us * 1000);
	else
		usleep(pause_us);
	return s->error;
}

/* Loans that cannot be pinned are the caller's to mend. Any other job waits for its memory. */
static int submit_ioctl(struct stream *s, struct drm_vgx_submit *arg)
{
	unsigned int pause_us = FIRST_PAUSE_US;
	int ret;

	vgx_ledger_note_change(&s->device->ledger);
	for (;;) {
		ret = vgx_ioctl(s->device, DRM_IOCTL_VGX_SUBMIT, arg);
		if (ret == -EBUSY && s->device->ledger.pages) {
			/* Another process of the file has a loan in our slot for now. */
			usleep(FIRST_PAUSE_US);
			continue;
		}
		if (ret != -ENOMEM || arg->ranges.count)
			return ret;
		if (pause_us == LAST_PAUSE_US / 2 && s->ended == s->submitted)
			fputs("libdrm_vgx: waiting for memory to submit a job\n", stderr);
		if (wait_for_memory(s, pause_us))
			return s->error;
		if (pause_us < LAST_PAUSE_US)
			pause_us *= 2;
	}
}

/* Submits the job, even an empty one. If that fails, the job is as it was. */
static int submit(struct stream *s, uint32_t signal_sync)
{
	struct drm_vgx_sync wait = { .handle = s->wait_sync }, signals[2];
	struct drm_vgx_submit arg = { .ctx_id = s->ctx_id };
	uint64_t point = s->submitted + 1;
	uint32_t *end = NULL, signal_count = 0;
	int ret;

	if (point - last_passed(s) > STATUS_WORDS && wait_job(s, point - STATUS_WORDS / 2, -1))
		return s->error;

	if (signal_sync)
		signals[signal_count++] = (struct drm_vgx_sync) { .handle = signal_sync };
	if (!job_is_empty(s)) {
		end = put_address_packet(s->base.next, VGX_HEADER(VGX_OP_WRITE, 3, 0),
					 s->buffers[0].pool->address + point % STATUS_WORDS * 4);
		*end++ = (uint32_t)point;
		signals[signal_count++] = (struct drm_vgx_sync) { s->timeline, 0, point };
		arg.stream = device_address(s, s->job);
		arg.stream_size = (uint32_t)(end - s->job) * 4;
		arg.pools = make_array(s->pools.refs, s->pools.used_count, sizeof(*s->pools.refs));
		arg.ranges = make_array(s->loans.ranges, s->loans.count, sizeof(*s->loans.ranges));
	}
	arg.waits = make_array(&wait, s->must_wait, sizeof(wait));
	arg.signals = make_array(signals, signal_count, sizeof(signals[0]));

	ret = submit_ioctl(s, &arg);
	if (ret)
		return ret;
	s->must_wait = false;
	if (!end)
		return 0;

	if (s->device->dump_fd >= 0)
		vgx_dump_job(s->device->dump_fd, &arg, point, s->job);
	s->submitted = point;
	s->buffer->last_job = point;
	start_job(s, end);
	vgx_pool_list_drop_used(&s->pools);
	if (s->loans.count) {
		/* With ranges, the ioctl has waited for the job. */
		vgx_loans_drop(s->device, &s->loans);
		s->ended = point;
		if (last_passed(s) != point)
			return -ECANCELED;
	}
	release_held_pools(s);
	return 0;
}

static void hold_handle(const struct stream *s, enum vgx_handle_kind kind, uint32_t handle)
{
	pthread_mutex_lock(&s->device->lock);
	vgx_ledger_hold(&s->device->ledger, kind, handle);
	pthread_mutex_unlock(&s->device->lock);
}

static void release_handle(const struct stream *s, enum vgx_handle_kind kind, uint32_t *handle)
{
	pthread_mutex_lock(&s->device->lock);
	if (*handle && s->generation == vgx_generation)
		vgx_ledger_release(&s->device->ledger, s->device->fd, kind, *handle);
	*handle = 0;
	pthread_mutex_unlock(&s->device->lock);
}

static int need_syncobj(const struct stream *s, uint32_t *handle)
{
	if (*handle)
		return 0;
	if (drmSyncobjCreate(s->device->fd, 0, handle))
		return -errno;
	hold_handle(s, VGX_HANDLE_SYNCOBJ, *handle);
	return 0;
}

/* Makes the kernel's side of the stream. */
static int open_queue(struct stream *s)
{
	struct drm_vgx_ctx_create ctx = { 0 };
	int ret;

	vgx_device_enter(s->device);
	s->generation = vgx_generation;
	ret = vgx_ioctl(s->device, DRM_IOCTL_VGX_CTX_CREATE, &ctx);
	if (ret)
		return ret;
	s->ctx_id = ctx.id;
	hold_handle(s, VGX_HANDLE_CONTEXT, ctx.id);
	ret = need_syncobj(s, &s->timeline);
	return ret ? ret : add_buffer(s);
}

static void close_queue(struct stream *s)
{
	release_handle(s, VGX_HANDLE_CONTEXT, &s->ctx_id);
	release_handle(s, VGX_HANDLE_SYNCOBJ, &s->timeline);
	release_handle(s, VGX_HANDLE_SYNCOBJ, &s->wait_sync);
	release_handle(s, VGX_HANDLE_SYNCOBJ, &s->export_sync);
	s->must_wait = false;
	while (s->buffer_count)
		vgx_pool_del(s->buffers[--s->buffer_count].pool);
	memset(s->buffers, 0, sizeof(s->buffers));
	vgx_pool_list_fini(&s->pools);
	s->pools = (struct vgx_pool_list) { 0 };
	vgx_loans_drop(s->device, &s->loans);
}

int vgx_stream_new(struct vgx_device *device, uint64_t context, struct vgx_stream **stream)
{
	struct stream *s = calloc(1, sizeof(*s));
	int ret;

	if (!s)
		return -ENOMEM;
	s->device = vgx_device_ref(device);
	s->context = context;

	/* Allocated now because an error is no time to find memory. It is untouched till then. */
	s->sink_size = BUFFER_SIZE;
	s->sink = malloc(BUFFER_SIZE + (size_t)GAP_WORDS * 4);
	ret = s->sink ? open_queue(s) : -ENOMEM;

	pthread_mutex_lock(&device->lock);
	LIST_INSERT_HEAD(&device->streams, s, link);
	pthread_mutex_unlock(&device->lock);
	if (ret) {
		vgx_stream_del(&s->base);
		return ret;
	}
	*stream = &s->base;
	return 0;
}

void vgx_stream_del(struct vgx_stream *stream)
{
	struct stream *s = to_stream(stream);

	if (!s)
		return;
	pthread_mutex_lock(&s->device->lock);
	LIST_REMOVE(s, link);
	pthread_mutex_unlock(&s->device->lock);

	if (s->ended < s->submitted && s->generation == vgx_generation)
		wait_fence(s, s->submitted, -1);
	close_queue(s);
	vgx_device_del(s->device);
	free(s->loans.ranges);
	free(s->sink);
	free(s);
}

void vgx_streams_suspend(struct vgx_device *device, bool torn)
{
	for (struct stream *s = LIST_FIRST(&device->streams); s; s = LIST_NEXT(s, link)) {
		/* Its thread may have dropped a reference, and not yet taken it off the list. */
		if (torn)
			s->pools = (struct vgx_pool_list) { 0 };
		if (s->suspended || s->error)
			continue;
		s->suspended = true;
		s->at_fork = s->base;
		s->base = (struct vgx_stream) { s->body, s->body };
	}
}

void vgx_streams_inherit(struct vgx_device *device)
{
	for (struct stream *s = LIST_FIRST(&device->streams); s; s = LIST_NEXT(s, link)) {
		if (s->generation != device->generation)
			continue;
		s->generation = vgx_generation;
		if (s->suspended)
			s->base = s->at_fork;
		s->suspended = false;
	}
}

/* What was written before the fork is the parent's to submit, unless the parent has gone. */
static void resume(struct stream *s)
{
	int ret;

	if (s->at_fork.next != s->body)
		vgx_device_inherit(s->device);
	if (!s->suspended)
		return;

	if (last_passed(s) < s->submitted && vgx_ledger_is_intact(&s->device->ledger))
		wait_fence(s, s->submitted, -1);
	s->suspended = false;
	s->passed = s->submitted;
	s->ended = s->submitted;
	close_queue(s);
	ret = open_queue(s);
	if (ret)
		fail(s, ret);
}

/* For each function that changes a stream: a child gets a queue and buffers of its own. */
static struct stream *own_stream(struct vgx_stream *stream)
{
	struct stream *s = to_stream(stream);

	if (s->suspended)
		resume(s);
	return s;
}

static void next_buffer(struct stream *s)
{
	struct buffer *oldest = &s->buffers[0];

	for (unsigned int i = 1; i < s->buffer_count; i++) {
		if (s->buffers[i].last_job < oldest->last_job)
			oldest = &s->buffers[i];
	}
	if (oldest->last_job > last_passed(s)) {
		/* Without memory for another buffer, waiting does as well. */
		if (s->buffer_count < MAX_BUFFERS && !add_buffer(s))
			return;
		if (wait_job(s, oldest->last_job, -1))
			return;
	}
	start_buffer(s, oldest);
}

void vgx_stream_make_room(struct vgx_stream *stream, size_t bytes)
{
	struct stream *s = own_stream(stream);

	if (s->on_full)
		s->on_full(s->on_full_data);
	if (bytes > VGX_STREAM_MAX_RESERVE)
		fail(s, -E2BIG);
	if (!vgx_stream_flush(stream))
		next_buffer(s);
	if (s->error)
		discard(s, bytes);
}

void vgx_stream_on_full(struct vgx_stream *stream, void (*function)(void *data), void *data)
{
	to_stream(stream)->on_full = function;
	to_stream(stream)->on_full_data = data;
}

void *vgx_stream_data(struct vgx_stream *stream, size_t size, uint64_t *address)
{
	struct stream *s = own_stream(stream);
	size_t words = (size / 8 + (size % 8 != 0)) * 2;
	uint32_t *data;

	vgx_stream_reserve(stream, words * 4 < size ? size : words * 4);
	stream->end -= words;
	data = stream->end + GAP_WORDS;
	*address = s->error ? 0 : device_address(s, data);
	return data;
}

void vgx_stream_use_pool(struct vgx_stream *stream, struct vgx_pool *pool, uint32_t access)
{
	struct stream *s = own_stream(stream);

	if (!s->error && vgx_pool_list_use(&s->pools, pool, access))
		fail(s, -ENOMEM);
}

void vgx_stream_hold_pool(struct vgx_stream *stream, struct vgx_pool *pool)
{
	struct stream *s = own_stream(stream);
	uint64_t point = vgx_stream_point(stream);

	if (point > s->ended && !s->error && vgx_pool_list_hold(&s->pools, pool, point))
		vgx_stream_finish(stream);
}

int vgx_stream_wait_sync_file(struct vgx_stream *stream, int sync_file)
{
	struct stream *s = own_stream(stream);
	int ret = vgx_stream_flush(stream);

	if (ret)
		return ret;
	if (s->must_wait) {
		/* An empty job takes over the earlier fence, and jobs run in order. */
		ret = submit(s, 0);
		if (ret)
			return fail(s, ret);
	}
	ret = need_syncobj(s, &s->wait_sync);
	if (ret)
		return ret;
	if (drmSyncobjImportSyncFile(s->device->fd, s->wait_sync, sync_file))
		return -errno;
	s->must_wait = true;
	return 0;
}

int vgx_stream_lend(struct vgx_stream *stream, const void *memory, size_t size, uint32_t access,
		    uint64_t *address)
{
	struct stream *s = own_stream(stream);

	if (s->error)
		return s->error;
	return vgx_loans_add(s->device, &s->loans, memory, size, access, address);
}

void vgx_stream_rewind(struct vgx_stream *stream, const struct vgx_stream_mark *mark)
{
	struct stream *s = own_stream(stream);

	vgx_loans_drop(s->device, &s->loans);
	if (s->error)
		return;
	if (mark->next >= s->body && mark->next <= stream->next) {
		stream->next = mark->next;
		stream->end = mark->end;
	} else {
		/* The mark's job has been flushed, so all of this one came after it. */
		stream->next = s->body;
	}
}

int vgx_stream_flush_lent(struct vgx_stream *stream, const struct vgx_stream_mark *mark)
{
	struct stream *s = own_stream(stream);
	int ret;

	if (!s->loans.count || job_is_empty(s)) {
		vgx_loans_drop(s->device, &s->loans);
		return vgx_stream_finish(stream);
	}
	ret = submit(s, 0);
	if (ret == -EFAULT || ret == -ENOMEM) {
		vgx_stream_rewind(stream, mark);
		return ret;
	}
	return ret ? fail(s, ret) : 0;
}

int vgx_stream_flush(struct vgx_stream *stream)
{
	struct stream *s = own_stream(stream);
	int ret;

	if (job_is_empty(s))
		return s->error;
	ret = submit(s, 0);
	return ret ? fail(s, ret) : 0;
}

uint64_t vgx_stream_point(const struct vgx_stream *stream)
{
	const struct stream *s = to_stream(stream);

	return s->submitted + !job_is_empty(s);
}

bool vgx_stream_passed(const struct vgx_stream *stream, uint64_t point)
{
	return point <= last_passed(to_stream(stream));
}

uint32_t vgx_stream_syncobj(const struct vgx_stream *stream)
{
	return to_stream(stream)->timeline;
}

int vgx_stream_wait(struct vgx_stream *stream, uint64_t point, int64_t timeout_ns)
{
	struct stream *s = own_stream(stream);

	if (point > s->submitted) {
		vgx_stream_flush(stream);
		point = s->submitted;
	}
	return wait_job(s, point, timeout_ns);
}

int vgx_stream_finish(struct vgx_stream *stream)
{
	return vgx_stream_wait(stream, vgx_stream_point(&own_stream(stream)->base), -1);
}

int vgx_stream_export_sync_file(struct vgx_stream *stream)
{
	struct stream *s = own_stream(stream);
	int ret = s->error ? s->error : need_syncobj(s, &s->export_sync);
	int fd;

	if (ret)
		return ret;
	/* Unlike a timeline point, a binary syncobj has the job's own fence, with its error. */
	ret = submit(s, s->export_sync);
	if (ret)
		return fail(s, ret);
	return drmSyncobjExportSyncFile(s->device->fd, s->export_sync, &fd) ? -errno : fd;
}

int vgx_stream_error(const struct vgx_stream *stream)
{
	return to_stream(stream)->error;
}

int vgx_stream_query(const struct vgx_stream *stream, struct drm_vgx_ctx_query *query)
{
	const struct stream *s = to_stream(stream);

	*query = (struct drm_vgx_ctx_query) { .id = s->ctx_id };
	return vgx_ioctl(s->device, DRM_IOCTL_VGX_CTX_QUERY, query);
}
