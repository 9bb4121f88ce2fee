// All that sets the width of a range and is not measured on the site itself. docs/evidence/forecasts.md has how the
// widening factors were found.

/** A year's growth lies off a site's trend by this standard error: a twentieth of the data, and half of the growth. */
export const USUAL_SWING = { ofData: 0.05, ofGrowth: 0.5 };
/** The yearly growth of a site of which only today's size is known. */
export const USUAL_GROWTH = 0.2;
/** Where nothing shows the growth, it may be none, or this much a year more than was assumed. */
export const UNSEEN_GROWTH = 0.3;
/** Where a site's files or bytes are themselves assumed, they may be so many times more or fewer. */
export const UNSEEN_AMOUNT = 10;
/** The power of the data that a site's intake follows: it is as likely to grow in even steps as to compound. */
export const USUAL_COMPOUNDING = { value: 0.5, error: 0.3 };
/** Ages that thin out faster than this a year are put down more and more to deletes, and at twice this wholly. */
export const FASTEST_FROM_AGES = 0.25;
/** The power of the data that the load follows: new data is as likely to be read as to lie unread. */
export const USUAL_LOAD = { value: 0.5, error: 0.3 };
/** The chance that a file is new to further users or days may be raised to this power, or to its reciprocal. */
export const NOVELTY_POWER = 1.5;
/** A log may lack the few heavy users, so this standard error is added to those that its own users show. */
export const UNSEEN_USERS = 0.1;
/** A log may end before its load changes, so this standard error is added to the drift that it shows. */
export const UNSEEN_DRIFT = 0.25;
/** In a year all the data may be read so many times more than a log shows, as by a migration, a mirror or a crawler. */
export const UNSEEN_FULL_READS = 1;
/** The standard errors of a profile that does not state its own: of the fit's miss ratios, and of any other figure. */
export const UNSTATED_ERRORS = { fit: 0.02, sample: 0.4 };

/**
 * What the margins are multiplied by, so that nine ranges in ten held on real sites: those of a growth that was learned
 * from totals or ages, and those of the use that was learned from a log or a listing. Totals and ages share a factor, so
 * that a log beside a listing does not widen its range. What is given or assumed has no site to be tried on.
 */
export const WIDENING = { growth: 1.4, log: 1, listing: 1 };
