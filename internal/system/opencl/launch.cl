// Every kernel's first argument has a Progress for each work-group, as in launch.go. The kernel is
// launched until all groups have finished, and each time takes the next few steps of its work.
typedef struct { long steps, launches, finished; } Progress;

long first_step(global const Progress *p) { return p->launches * p->steps; }
long end_step(global const Progress *p) { return (p->launches + 1) * p->steps; }

// mark_done is the last thing that a group does, in one work-item. Its whole work has so many steps.
void mark_done(global Progress *p, long steps) {
	p->finished = end_step(p) >= steps;
	p->launches++;
}

