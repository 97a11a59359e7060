// The dense sweep and trace of kernels.go and trace.go. A work-group takes one job through all its
// positions, and each work-item takes one state, or several if the group is smaller than the model.
// Rows hold a score for each state, padded to whole groups of eight.

#define BLOCK 8
#define LANES 8
#define RECORD (BLOCK + 3) // the rows of a block: open by start, then these
#define EMITTED BLOCK
#define OWN (BLOCK + 1)
#define RUNNING (BLOCK + 2)
#define TAIL BLOCK // the rows of a front: ahead by end, then this
#define LONGEST_TAIL 65536 // positions past its table that finish tries for a segment

typedef struct { long states, stride, saved_size; } Model;
// lengths, bounds and saved are offsets of the state's lane, in tables whose rows are LANES wide.
typedef struct { long depth, lengths, bounds, saved, table_size, last_lengths; score stay; } State;
// row is the job's first. The piece runs from start to end, between its margins.
typedef struct { long row, length, start, end, last; } Job;
typedef struct { long state, length, last; score need; } Cursor;

// reach fills in ahead for block b of a job. The pointers are to the state's own lane.
void reach(State state, long b, long stride, global const score *lengths, global const score *bounds,
		global const score *records, global score *front) {
	long size = RECORD * stride;
	score tail = front[TAIL * stride];
	if (b > state.depth) {
		global const score *oldest = records + (b - 1 - state.depth) * size;
		tail += oldest[EMITTED * stride];
		for (int s = 0; s < BLOCK; s++) tail = max(settled(tail + state.stay), oldest[s * stride]);
		front[TAIL * stride] = tail;
	}

	score floor = NONE, since = 0;
	long depth = 0;
	for (; depth < min(state.depth, b); depth++) {
		global const score *past = records + (b - 1 - depth) * size, *bound = bounds + 3 * LANES * depth;
		if (settled(past[RUNNING * stride] + since + bound[2 * LANES]) <= floor) break;
		floor = max(floor, settled(past[OWN * stride] + since + bound[0]));
		since = settled(since + past[EMITTED * stride]);
	}
	score ahead[BLOCK];
	for (int t = 0; t < BLOCK; t++) {
		ahead[t] = floor;
		if (depth == state.depth) ahead[t] = max(floor, tail + since + lengths[(depth * BLOCK + 2 + t) * LANES]);
	}

	since = 0;
	for (long age = 0; age < depth; age++) {
		global const score *past = records + (b - 1 - age) * size;
		if (settled(past[OWN * stride] + since + bounds[(3 * age + 1) * LANES]) > floor) {
			for (int s = 0; s < BLOCK; s++) {
				score open = past[s * stride] + since;
				for (int t = 0; t < BLOCK; t++)
					ahead[t] = max(ahead[t], open + lengths[(age * BLOCK + BLOCK + 1 - s + t) * LANES]);
			}
			floor = ahead[0];
			for (int t = 1; t < BLOCK; t++) floor = min(floor, ahead[t]);
		}
		since = settled(since + past[EMITTED * stride]);
	}
	for (int t = 0; t < BLOCK; t++) front[t * stride] = settled(ahead[t]);
}

// leave_state takes position t of block b, and returns the score of leaving the state after it.
score leave_state(long b, int t, score entered, score emission, long stride, global const score *lengths,
		global score *records, global const score *front) {
	global score *fresh = records + b * RECORD * stride;
	score emitted = settled(emission + (t > 0 ? fresh[EMITTED * stride] : 0));
	score best = front[t * stride] + emitted, own = NONE;
	fresh[EMITTED * stride] = emitted;
	for (int s = 0; s <= t; s++) {
		score open = settled(emission + (s < t ? fresh[s * stride] : entered));
		fresh[s * stride] = open;
		own = max(own, open);
		best = max(best, open + lengths[(t - s + 1) * LANES]);
	}
	if (t == BLOCK - 1) {
		fresh[OWN * stride] = own;
		fresh[RUNNING * stride] = b > 0 ? max(own, settled(fresh[(RUNNING - RECORD) * stride] + emitted)) : own;
	}
	return settled(best);
}

// save writes a state's part of the checkpoint before block b: enter, tail, then the blocks, latest first.
void save(State state, long b, long stride, score entered, global const score *records, global const score *front,
		global score *saved) {
	saved[0] = entered;
	saved[LANES] = front[TAIL * stride];
	for (long age = 0; age <= state.depth; age++)
		for (int row = 0; row < RECORD; row++)
			saved[(2 + age * RECORD + row) * LANES] = age < b ? records[((b - 1 - age) * RECORD + row) * stride] : NONE;
}

// finish returns the best score of a segment of the state that the end of the data cuts off. It is
// only a guess, so it may ignore very long ones to keep the launch short.
score finish(State state, long length, long stride, global const int *symbols, global const score *emissions,
		global const score *last_lengths, global const score *enter) {
	score best = NONE, since = 0;
	for (long d = 1; d <= min(length, state.table_size + LONGEST_TAIL) && possible(since); d++) {
		since += emissions[symbols[length - d] * stride] + (d > state.table_size ? state.stay : 0);
		best = max(best, settled(enter[(length - d) * stride] + since + last_lengths[min(d, state.table_size) - 1]));
	}
	return best;
}

// A job's steps are its positions, then one to start the trace, then its positions from the last back to start.
kernel void sweep_dense(global Progress *progress, global const Model *model, global const State *states, global const score *lengths,
		global const score *bounds, global const score *last_lengths, global const score *transitions,
		global const score *emissions, global const Job *jobs, global const score *starts, global const int *symbols,
		global score *enter, global score *leave, global score *records, global score *fronts,
		global score *saved, global Cursor *cursors, global short *marks) {
	const long id = get_group_id(0), first = get_local_id(0), items = get_local_size(0);
	const long n = model->states, stride = model->stride;
	const Job job = jobs[id];
	const long from = first_step(progress + id), to = end_step(progress + id);
	const bool turning = from <= job.length && job.length < to;
	symbols += job.row;
	marks += job.row;
	enter += job.row * stride;
	leave += job.row * stride;
	records += job.row / BLOCK * RECORD * stride;
	fronts += id * (BLOCK + 1) * stride;
	saved += 2 * id * model->saved_size;
	cursors += 2 * id;

	for (long j = first; j < n && from == 0; j += items) {
		enter[j] = starts[id * stride + j];
		fronts[TAIL * stride + j] = NONE;
	}
	for (long t = from; t < min(to, job.length); t++) {
		for (long j = first; j < n; j += items) {
			const State state = states[j];
			const score entered = enter[t * stride + j];
			if (t == job.start || t == job.end)
				save(state, t / BLOCK, stride, entered, records + j, fronts + j, saved + (t == job.end) * model->saved_size + state.saved);
			if (t % BLOCK == 0) reach(state, t / BLOCK, stride, lengths + state.lengths, bounds + state.bounds, records + j, fronts + j);
			leave[t * stride + j] = leave_state(t / BLOCK, t % BLOCK, entered, emissions[symbols[t] * stride + j], stride,
				lengths + state.lengths, records + j, fronts + j);
		}
		barrier(CLK_GLOBAL_MEM_FENCE);
		for (long j = first; j < n; j += items) {
			score best = NONE;
			for (long i = 0; i < n; i++) best = max(best, leave[t * stride + i] + transitions[i * stride + j]);
			enter[(t + 1) * stride + j] = settled(best);
		}
	}

	// The trace starts from the best segment that ends with the job. Row 0 of the front is free to hold them.
	for (long j = first; j < n && turning; j += items)
		fronts[j] = !job.last ? leave[(job.length - 1) * stride + j]
			: finish(states[j], job.length, stride, symbols, emissions + j, last_lengths + states[j].last_lengths, enter + j);
	barrier(CLK_GLOBAL_MEM_FENCE);
	if (first > 0) return;

	Cursor c = {-1, 0, job.last, NONE};
	if (turning) {
		for (long j = 0; j < n; j++)
			if (fronts[j] > c.need) c.state = j, c.need = fronts[j];
		cursors[0] = c;
	} else if (from > job.length) {
		c = cursors[1];
	}
	for (long t = min(job.length - 1, 2 * job.length - from); t >= job.start && t > 2 * job.length - to; t--) {
		marks[t] = -1;
		if (c.state < 0) continue;
		if (c.length == 0 && t < job.length - 1) {
			long i = 0;
			while (i < n - 1 && leave[t * stride + i] + transitions[i * stride + c.state] != c.need) i++;
			c.state = i, c.need = leave[t * stride + i];
		}
		const State state = states[c.state];
		c.need -= emissions[symbols[t] * stride + c.state];
		if (c.length < state.table_size) c.length++;
		else c.need -= state.stay;
		score entered = enter[t * stride + c.state];
		if (entered + (c.last ? last_lengths[state.last_lengths + c.length - 1] : lengths[state.lengths + c.length * LANES]) == c.need) {
			marks[t] = c.state;
			c.length = 0, c.last = 0, c.need = entered;
		}
		if (t == job.end) cursors[0] = c;
	}
	cursors[1] = c;
	mark_done(progress + id, 2 * job.length - job.start + 1);
}
