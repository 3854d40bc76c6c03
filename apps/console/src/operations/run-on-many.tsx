import { NativeSelect } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { api, bodyOf } from '../api/client';
import { REFRESH, useGet } from '../api/queries';
import { Action } from '../elements/action';
import { labelled } from '../elements/filters';
import { batchPath } from '../elements/links';
import { Notice } from '../elements/states';
import { TargetInput, TargetName, targetOf } from '../elements/target';
import { OWN_ZONE } from '../elements/time';
import { changesMeter } from './meter-operations';
import { enteredParameters, ParameterInputs } from './parameter-inputs';

const USUAL = 'read-profile';

export function RunOnMany(): ReactNode {
  const navigate = useNavigate();
  const [name, setName] = useState(USUAL);
  const profiles = useGet('/v1/profiles', {}, { refresh: REFRESH.never }).data ?? [];
  const offered = profiles.flatMap(({ operations }) => operations);
  const operation = offered.find((one) => one.name === name);
  if (!operation) return null;
  const danger = changesMeter(operation);

  return (
    <Action
      route="POST /v1/job-batches"
      look="primary"
      label="Run an operation"
      submit="Run"
      danger={danger}
      review={{
        prepare: targetOf,
        show: (target) => (
          <Notice tone={danger ? 'warn' : 'busy'}>
            <b>
              <TargetName target={target} />
            </b>
            : {operation.summary}.{danger && ' This changes every one of these meters.'}
          </Notice>
        ),
      }}
      run={(fields) => {
        const parameters = enteredParameters(operation, fields, OWN_ZONE);
        return bodyOf(
          api.POST('/v1/job-batches', {
            body: { operation: name, parameters, ...targetOf(fields) },
          }),
        );
      }}
      onDone={({ id }) => navigate(batchPath(id))}
    >
      <TargetInput />
      <NativeSelect
        label="Operation"
        description="Meters whose family lacks it are skipped."
        value={name}
        onChange={(event) => setName(event.target.value)}
        data={labelled([...new Set(offered.map((one) => one.name))].sort())}
      />
      <ParameterInputs operation={operation} zone={OWN_ZONE} />
    </Action>
  );
}
