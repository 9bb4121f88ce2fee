import { grown, ratio, sum } from '../support/arrays.js';
import type { BatchConsumer } from '../trace/trace.js';
import type { ChosenPredictor } from './choose-predictors.js';
import { FileSlots, NO_FILE } from './file-slots.js';
import { DELETED, type ReferenceSteps } from './reference-steps.js';
import { SuccessorModel } from './successor-model.js';

/** How well the next file was predicted, by the measures of Shah, Pâris, Amer and Long, §4. */
export interface PredictionScore {
  references: number;
  correct: number;
  incorrect: number;
  /** Also the effective rate at α = 0. */
  successPerReference: number;
  successPerPrediction: number;
  /** (correct − α × incorrect) / references, at α = 0, 0.5 and 1. */
  effectiveRate0: number;
  effectiveRateHalf: number;
  effectiveRate1: number;
}

/** The success per reference when a wrong prediction costs `alpha` of a fetch. */
export function effectiveRate(
  { references, correct, incorrect }: Pick<PredictionScore, 'references' | 'correct' | 'incorrect'>,
  alpha: number,
): number {
  return ratio(correct - alpha * incorrect, references);
}

/** Holds one predictor's guess after each reference against the next reference of the same stream. */
export class Scorer implements BatchConsumer {
  private readonly model: SuccessorModel;
  /** A guess empties if its file is deleted, and then counts as wrong: `hasGuess` still holds. */
  private readonly guesses: FileSlots;
  private hasGuess = new Uint8Array(0);
  private references = new Float64Array(0);
  private correct = new Float64Array(0);
  private incorrect = new Float64Array(0);

  /** `steps` must be fed each batch first. */
  constructor(
    chosen: ChosenPredictor,
    private readonly steps: ReferenceSteps,
  ) {
    this.model = new SuccessorModel(chosen);
    this.guesses = new FileSlots(this.model.generations);
  }

  consume(): void {
    const { length, file, stream, firstCounted, streamCount } = this.steps;
    this.hasGuess = grown(this.hasGuess, streamCount);
    this.references = grown(this.references, streamCount);
    this.correct = grown(this.correct, streamCount);
    this.incorrect = grown(this.incorrect, streamCount);
    const { model, guesses, hasGuess, references, correct, incorrect } = this;
    for (let step = 0; step < length; step++) {
      const own = stream[step];
      if (own === DELETED) {
        model.forget(file[step]);
        continue;
      }
      if (step >= firstCounted) {
        references[own]++;
        if (guesses.get(own) === file[step]) correct[own]++;
        else incorrect[own] += hasGuess[own];
      }
      model.observe(file[step], own);
      const guess = model.successorOf(file[step]);
      guesses.set(own, guess);
      hasGuess[own] = guess === NO_FILE ? 0 : 1;
    }
  }

  get total(): PredictionScore {
    return scoreOf(sum(this.references), sum(this.correct), sum(this.incorrect));
  }

  ofStream(stream: number): PredictionScore {
    return scoreOf(this.references[stream], this.correct[stream], this.incorrect[stream]);
  }
}

function scoreOf(references: number, correct: number, incorrect: number): PredictionScore {
  const counts = { references, correct, incorrect };
  return {
    ...counts,
    successPerReference: ratio(correct, references),
    successPerPrediction: ratio(correct, correct + incorrect),
    effectiveRate0: effectiveRate(counts, 0),
    effectiveRateHalf: effectiveRate(counts, 0.5),
    effectiveRate1: effectiveRate(counts, 1),
  };
}
