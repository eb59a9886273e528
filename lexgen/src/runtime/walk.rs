/// The state from which nothing matches.
pub const DEAD: u32 = 0;
/// The outcome of a state that accepts nothing.
pub const NOTHING: u32 = u32::MAX;
/// Attempts up to this many bytes are cheaper to repeat than to remember.
pub const SLACK: usize = 32;

pub trait Automaton {
    /// The class of the character at `at`, and where the next one starts.
    fn class_at(&self, input: &[u8], at: usize) -> (u32, usize);
    fn step(&self, state: u32, class: u32) -> u32;
    fn outcome(&self, state: u32) -> u32;
}

/// A search for the longest match, which can wait for more input.
#[derive(Clone, Copy)]
pub struct Attempt {
    first_state: u32,
    pub state: u32,
    at: usize,
    /// The longest match so far.
    pub outcome: u32,
    pub end: usize,
}

/// The path of an earlier attempt, and what came of it.
#[derive(Clone, Copy, Default)]
pub struct Track {
    /// Its state where the current attempt started, and where that has got to.
    state: u32,
    ahead: u32,
    outcome: u32,
    end: usize,
    stop: usize,
}

/// Keeps longest match linear (Reps, 1998): an attempt that comes to the state that an earlier one
/// had at the same place will fare as that did. Where Reps stores every such pair, this replays the
/// earlier attempts beside the new one, so it needs a slot for each state and no heap.
#[derive(Clone)]
pub struct Memo<Tracks> {
    tracks: Tracks,
    count: usize,
    at: usize,
    /// No track goes further.
    pub horizon: usize,
}

impl<Tracks: AsMut<[Track]>> Memo<Tracks> {
    pub fn new(tracks: Tracks) -> Self {
        Memo { tracks, count: 0, at: 0, horizon: 0 }
    }

    pub fn clear(&mut self) {
        (self.count, self.horizon) = (0, 0);
    }

    pub fn begin(
        &mut self,
        automaton: &impl Automaton,
        input: &[u8],
        at: usize,
        state: u32,
    ) -> Attempt {
        self.catch_up(automaton, input, at);
        self.tracks.as_mut()[..self.count].iter_mut().for_each(|track| track.ahead = track.state);
        Attempt { first_state: state, state, at, outcome: NOTHING, end: at }
    }

    /// Goes on to the end of the input at most. The attempt is then `DEAD` if more could not change it.
    pub fn run(&mut self, automaton: &impl Automaton, input: &[u8], attempt: &mut Attempt) {
        let tracks = &mut self.tracks.as_mut()[..self.count];
        while attempt.at < input.len() && attempt.state != DEAD {
            let (class, next) = automaton.class_at(input, attempt.at);
            (attempt.state, attempt.at) = (automaton.step(attempt.state, class), next);
            if automaton.outcome(attempt.state) != NOTHING {
                (attempt.outcome, attempt.end) = (automaton.outcome(attempt.state), next);
            }
            for track in tracks.iter_mut() {
                track.ahead = automaton.step(track.ahead, class);
                if track.ahead == attempt.state && attempt.state != DEAD {
                    if track.end > next {
                        (attempt.outcome, attempt.end) = (track.outcome, track.end);
                    }
                    attempt.state = DEAD;
                }
            }
        }
    }

    /// Remembers a long attempt that is over. With no slot free, the track that ends first gives way.
    pub fn finish(&mut self, attempt: &Attempt) {
        let tracks = self.tracks.as_mut();
        if attempt.at - self.at <= SLACK {
            return;
        }
        let (state, outcome, end, stop) =
            (attempt.first_state, attempt.outcome, attempt.end, attempt.at);
        let slot = if self.count < tracks.len() {
            self.count += 1;
            Some(&mut tracks[self.count - 1])
        } else {
            tracks.iter_mut().filter(|track| track.stop < stop).min_by_key(|track| track.stop)
        };
        if let Some(slot) = slot {
            *slot = Track { state, ahead: state, outcome, end, stop };
            self.horizon = self.horizon.max(stop);
        }
    }

    fn catch_up(&mut self, automaton: &impl Automaton, input: &[u8], to: usize) {
        if to < self.at || to >= self.horizon {
            self.clear();
        }
        let (tracks, mut kept) = (self.tracks.as_mut(), 0);
        for index in 0..self.count {
            let (mut track, mut at) = (tracks[index], self.at);
            while at < to && track.state != DEAD {
                let (class, next) = automaton.class_at(input, at);
                (track.state, at) = (automaton.step(track.state, class), next);
            }
            match tracks[..kept].iter_mut().find(|other| other.state == track.state) {
                Some(same) => same.stop = same.stop.max(track.stop),
                None if track.state == DEAD => {}
                None => (tracks[kept], kept) = (track, kept + 1),
            }
        }
        (self.count, self.at) = (kept, to);
    }
    //? if Stream

    /// Prepares for the loss of the input's first `count` bytes.
    #[allow(dead_code)]
    pub fn shift(
        &mut self,
        automaton: &impl Automaton,
        input: &[u8],
        count: usize,
        attempt: &mut Option<Attempt>,
    ) {
        self.catch_up(automaton, input, self.at.max(count));
        for track in &mut self.tracks.as_mut()[..self.count] {
            (track.end, track.stop) =
                (track.end.saturating_sub(count), track.stop.saturating_sub(count));
        }
        (self.at, self.horizon) = (self.at - count, self.horizon.saturating_sub(count));
        if let Some(attempt) = attempt {
            (attempt.at, attempt.end) = (attempt.at - count, attempt.end - count);
        }
    }
    //? end
}
