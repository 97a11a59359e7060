// The sweep of sparse_sweep.go, step for step. Each work-group takes one chunk. Every step depends
// on the one before, so a group has a single work-item.

#define NEUTRAL_ENTRY INT_MIN

enum { LEAVE, ENTER, BAR, BEGIN, END };

typedef struct { ulong score_bits; int at; uchar lane, kind, opens; } Step;
typedef struct { score u; int at, entry; } Candidate;
// table, tails and tail_count place the lane's part of those arrays. Its holders lie as its tails do.
typedef struct { long min, limit, table, tails, tail_count; score spread, decay; } Law;
typedef struct { score head, slope; } Tail;
// A lane's candidates are those from head to end of the chunk's.
typedef struct { Candidate leader; long head, end; } Lane;
typedef struct { long steps, count, candidates, from; } Chunk;
typedef struct { long lanes, tails; } Sizes;

Candidate candidate(score u, int at, int entry) {
	Candidate c = {u, at, entry};
	return c;
}

void clear(global Lane *lane, global const Law *law, global Candidate *holders) {
	lane->head = lane->end;
	lane->leader = candidate(NONE, 0, NEUTRAL_ENTRY);
	for (long k = 0; k < law->tail_count; k++) holders[law->tails + k] = lane->leader;
}

void enter(global Lane *lane, global const Law *law, global Candidate *candidates, Candidate c) {
	Candidate leader = lane->leader;
	score behind = possible(leader.u) ? leader.u - law->decay * (c.at - leader.at) - c.u : NONE;
	if (behind > law->spread) return;
	if (behind <= 0) lane->leader = c;
	candidates[lane->end++] = c;
}

// leave returns the best U + P among the lane's candidates, with the entry that has it.
Candidate leave(global Lane *lane, Law law, global const score *table, global const Tail *tails,
		global Candidate *holders, global const Candidate *candidates, int at) {
	long head = lane->head, end = lane->end;
	for (; head < end && at - candidates[head].at >= law.limit; head++) {
		Candidate old = candidates[head];
		for (long k = law.tails; k < law.tails + law.tail_count; k++)
			if (!possible(holders[k].u) || old.u >= holders[k].u + tails[k].slope * (old.at - holders[k].at)) holders[k] = old;
	}
	lane->head = head;
	Candidate best = candidate(NONE, at, NEUTRAL_ENTRY);
	for (long k = law.tails; k < law.tails + law.tail_count; k++) {
		Candidate holder = holders[k];
		if (!possible(holder.u)) continue;
		score value = settled(holder.u + tails[k].head + tails[k].slope * (at - holder.at - law.limit));
		if (value > best.u || (value == best.u && holder.entry > best.entry)) best.u = value, best.entry = holder.entry;
	}
	for (; head < end; head++) {
		Candidate c = candidates[head];
		long k = at - law.min - c.at;
		if (k < 0 || k >= law.limit - law.min) break;
		score value = settled(c.u + table[law.table + k]);
		if (value >= best.u) best.u = value, best.entry = c.entry;
	}
	return best;
}

// begin gives each lane room for all its entries. A chunk that does not begin its sequence starts from the neutral state.
void begin(Chunk chunk, long lane_count, global const Law *laws, global const Step *steps, global Lane *lanes,
		global Candidate *holders, global Candidate *candidates) {
	for (long l = 0; l < lane_count; l++) lanes[l].end = 1;
	for (long i = 0; i < chunk.count; i++)
		if (steps[i].kind == ENTER) lanes[steps[i].lane].end++;
	for (long l = 0, used = chunk.candidates; l < lane_count; l++) {
		long room = lanes[l].end;
		lanes[l].end = used;
		used += room;
		clear(lanes + l, laws + l, holders);
		if (chunk.from > 0) candidates[lanes[l].end++] = candidate(0, chunk.from, NEUTRAL_ENTRY);
	}
}

// exits keeps the best exit at the current site from one launch to the next.
kernel void sweep_sparse(global Progress *progress, global const Sizes *sizes, global const Law *laws, global const score *table,
		global const Tail *tails, global const Chunk *chunks, global const Step *steps, global int *winner,
		global Lane *lanes, global Candidate *holders, global Candidate *candidates, global Candidate *finished,
		global Candidate *exits) {
	const long id = get_group_id(0), lane_count = sizes->lanes;
	const Chunk chunk = chunks[id];
	const long from = first_step(progress + id), to = min(end_step(progress + id), chunk.count);
	steps += chunk.steps;
	winner += chunk.steps;
	lanes += id * lane_count;
	holders += id * sizes->tails;

	if (from == 0) {
		begin(chunk, lane_count, laws, steps, lanes, holders, candidates);
		finished[id] = candidate(NONE, 0, NEUTRAL_ENTRY);
		exits[id] = candidate(NONE, 0, 0);
	}
	Candidate done = finished[id];
	score best = exits[id].u;
	int best_exit = exits[id].entry;
	for (long i = from; i < to; i++) {
		const Step s = steps[i];
		score value = from_double(s.score_bits);
		if (s.opens) best = NONE;
		winner[i] = best_exit;
		if (s.kind == LEAVE) {
			Candidate left = leave(lanes + s.lane, laws[s.lane], table, tails, holders, candidates, s.at);
			winner[i] = left.entry;
			value = settled(value + left.u);
		}
		if ((s.kind == LEAVE || s.kind == BEGIN) && value > best) best = value, best_exit = i;
		if (s.kind == ENTER && possible(best + value)) enter(lanes + s.lane, laws + s.lane, candidates, candidate(best + value, s.at, i));
		if (s.kind == BAR) clear(lanes + s.lane, laws + s.lane, holders);
		if (s.kind == END && settled(best + value) > done.u) done = candidate(best + value, 0, i);
	}
	finished[id] = done;
	exits[id] = candidate(best, 0, best_exit);
	mark_done(progress + id, chunk.count);
}
