// Kriging, under the Matérn covariance, nugget and trend that the restricted likelihood favours.
import { InputError } from '../../base/errors';
import { formatSignificant } from '../../base/number-format';
import type { Measurement } from '../../geostat/covariance/measurement';
import type { FieldSpec } from '../../geostat/covariance/spec';
import { chooseField } from '../../geostat/fitting/fit';
import { Survey } from '../../geostat/kriging/survey';
import { Kriger } from '../../geostat/mapping/kriger';
import { pointTargets } from '../../geostat/mapping/targets';
import { boxAround } from '../../grid/geometry';
import type { Method, Sample } from '../surface';

/** The likelihood's cost is cubic in these. */
const MOST_FITTED = 120;

function measurementsOf(samples: readonly Sample[]): Measurement[] {
  return samples.map((sample, borehole) => ({
    ...sample,
    borehole,
    name: `point ${borehole + 1}`,
  }));
}

function fieldFor(samples: readonly Sample[]): FieldSpec {
  try {
    return chooseField(measurementsOf(samples), {
      model: 'matern',
      nugget: true,
      most: MOST_FITTED,
    });
  } catch (error) {
    throw error instanceof InputError ? new InputError('no covariance fits the values.') : error;
  }
}

export const KRIGING: Method = {
  counts: [8, 20_000],
  suitsSphere: false,
  settings({ samples: all }) {
    const field = fieldFor(all);
    const { smoothness = 1, nugget } = field.covariance;
    return [
      {
        description: `${field.mean} trend, smoothness ${formatSignificant(smoothness, 2)}${nugget ? ', a nugget' : ''}`,
        fit(samples) {
          const kriger = new Kriger(new Survey(boxAround(samples), field, measurementsOf(samples)));
          return { at: (places) => kriger.at(pointTargets(places)).mean.values };
        },
      },
    ];
  },
};
