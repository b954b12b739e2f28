//! Matchings of people and stations: a first rota, and the timetable for days without an order.

use super::periods::Place;
use super::problem::Rotation;

/// Stations that too few people may work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clash {
    /// These stations.
    pub stations: Vec<usize>,
    /// Everyone who may work any of them. They are one too few.
    pub people: Vec<usize>,
}

/// Gives a partner to each that has none, along augmenting paths. Where that fails, it returns
/// some that have fewer options between them than they are.
fn complete<I: Iterator<Item = usize>>(
    partners: &mut [Option<usize>],
    other_side: usize,
    options: impl Fn(usize) -> I,
) -> Result<(), Vec<usize>> {
    let mut holders = vec![None; other_side];
    for (one, partner) in partners.iter().enumerate() {
        if let Some(other) = *partner {
            holders[other] = Some(one);
        }
    }
    // For each of the other side: the last search that came to it, and from where.
    let mut reached = vec![(usize::MAX, 0); other_side];
    for root in 0..partners.len() {
        let (mut queue, mut next) = (vec![root], 0);
        while partners[root].is_none() {
            let Some(&one) = queue.get(next) else { return Err(queue) };
            next += 1;
            let mut free = None;
            for other in options(one) {
                if reached[other].0 != root {
                    reached[other] = (root, one);
                    let Some(holder) = holders[other] else {
                        free = Some(other);
                        break;
                    };
                    queue.push(holder);
                }
            }
            while let Some(other) = free {
                let taker = reached[other].1;
                holders[other] = Some(taker);
                free = partners[taker].replace(other);
            }
        }
    }
    Ok(())
}

/// Returns a rota in which nobody changes, with people in today's stations where that is easy.
pub fn first_rota(rotation: &Rotation) -> Result<Vec<Place>, Clash> {
    let (members, periods) = (&rotation.members, rotation.periods.count());
    let mut staff = vec![None; rotation.stations];
    for (person, member) in members.iter().enumerate() {
        if let Some(home) = member.home.filter(|&home| member.allowed[home]) {
            staff[home] = Some(person);
        }
    }
    let able = |station: usize| (0..members.len()).filter(move |&at| members[at].allowed[station]);
    complete(&mut staff, members.len(), able).map_err(|mut stations| {
        stations.sort_unstable();
        let is_able = |&person: &usize| stations.iter().any(|&at| members[person].allowed[at]);
        Clash { people: (0..members.len()).filter(is_able).collect(), stations }
    })?;
    let mut rota = vec![rotation.off(); members.len() * periods];
    for (station, person) in staff.into_iter().flatten().enumerate() {
        rota[person * periods..][..periods].fill(station as Place);
    }
    Ok(rota)
}

/// Returns the seat of each cell of a rota. Within a group of periods, each seat is used as often
/// as the group has periods.
pub fn seats(rotation: &Rotation, rota: &[Place], groups: &[Vec<usize>]) -> Vec<usize> {
    let mut seats: Vec<usize> = rota.iter().map(|&place| place.into()).collect();
    for group in groups {
        let firsts = (0..rota.len()).step_by(rotation.periods.count());
        let cells = firsts.flat_map(|first| group.iter().map(move |period| first + period));
        for (count, cell) in cells.filter(|&cell| rota[cell] == rotation.off()).enumerate() {
            seats[cell] += count / group.len();
        }
    }
    seats
}

/// Puts each person's places in an order in which no two people meet, within each group of periods.
///
/// That is always possible if each station is used as often as its group has periods: a regular
/// bipartite graph splits into perfect matchings (König's theorem).
pub fn timetable(rotation: &Rotation, days: &[Place], groups: &[Vec<usize>]) -> Vec<Place> {
    let (people, periods) = (rotation.people(), rotation.periods.count());
    let (seats, mut rota) = (seats(rotation, days, groups), days.to_vec());
    for group in groups.iter().filter(|group| group.len() > 1) {
        let of_group = |day: &[usize]| group.iter().map(|&period| day[period]).collect();
        let mut left: Vec<Vec<usize>> = seats.chunks(periods).map(of_group).collect();
        let mut now = vec![None; people];
        for &period in group {
            complete(&mut now, people, |person| left[person].iter().copied())
                .expect("a regular bipartite graph has a perfect matching");
            for (person, own) in left.iter_mut().enumerate() {
                let seat = now[person].expect("the matching is perfect");
                rota[person * periods + period] = rotation.place_of(seat);
                own.swap_remove(
                    own.iter().position(|&each| each == seat).expect("it is an option"),
                );
                now[person] = Some(seat).filter(|seat| own.contains(seat));
            }
        }
    }
    rota
}
