import { useQuery } from '@tanstack/react-query';
import { decode } from 'next-auth/jwt';

const name = new URLSearchParams(location.search).get('name');
location.assign(useQuery({ queryKey: ['site', name], queryFn: () => '/home' }).data);
location.assign(useQuery({ queryKey: ['site'], queryFn: () => name }).data); // want open-redirect
location.assign((await decode({ token: name, secret })).next);
