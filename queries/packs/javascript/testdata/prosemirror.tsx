import * as React from 'react';
import styled from 'styled-components';
import { Node as DocNode } from 'prosemirror-model';

type Props = { node: DocNode; wide: boolean };

const Anchor = styled.a`color: red;`;
const Frame = styled.iframe<{ wide: boolean }>`border: 0;`;

export function Card({ node }: Props) {
  return (
    <p title={node.attrs.title}>
      <a href={node.attrs.href} />{/* want xss */}
      <a href={`/notes/${node.attrs.id}`} />
      <Anchor href={node.attrs.href} />{/* want xss */}
      <Frame src={node.attrs.href} />{/* want xss */}
      <img src={node.attrs.href} />
    </p>
  );
}

export class Attachment {
  view = (props: Props) => <a href={props.node.attrs.href} />; // want xss
}
