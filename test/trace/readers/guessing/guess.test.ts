import { expect, test } from 'vitest';
import { read } from '../reading.js';

/** Rows are between bars, and T stands for a second that counts up. */
function table(text) {
  let second = 1709283600;
  return `${text.replaceAll(' | ', '\n').replace(/\bT\b/g, () => String(second++))}\n`;
}

const told = ({ events }) => events.map(({ op, file, size }) => `${op} ${file} ${size ?? ''}`.trim()).join(', ');

test.each([
  ['timestamp,path,bytes,rw | T,/a,9,R | T,/a,9,W', 'read /a 9, write /a 9'],
  ['timestamp,path,bytes,is_write | T,/a,9,0 | T,/a,9,1', 'read /a 9, write /a 9'],
  ['timestamp,path,bytes,isRead | T,/a,9,False | T,/a,9,True', 'write /a 9, read /a 9'],
  ['time,file,size,what | T,a,9,FileRead | T,a,9,FileDelete', 'read a 9, delete a'],
  ['time,file,size,what,dest | T,a,9,FileCreate, | T,a,,FileRename,b | T,b,9,FileRead,', 'create b 9, read b 9'],
  ['timestamp,path,bytes,x | T,/a,9,200 | T,/b,7,404 | Total,,16,604', 'read /a 9'],
  ['timestamp,op,path,bytes,errno | T,read,/a,9,0 | T,read,/b,0,2', 'read /a 9'],
  ['timestamp,path,bytes,status | T,/a,9,done | T,/b,0,failed', 'read /a 9'],
  ['timestamp,path,bytes,success | T,/a,9,1 | T,/b,0,0', 'read /a 9'],
  ['timestamp,path,bytes,failed | T,/a,9,false | T,/b,0,true', 'read /a 9'],
  ['timestamp,path,bytes,retval | T,/a,9,9 | T,/b,0,-2 | T,/c,5,0', 'read /a 9, read /c 5'],
  ['timestamp,path,bytes,x | T,/a,9,200 | T,/b,0,404', 'read /a 9'],
  ['timestamp,path,bytes,action | T,/a,9,200 | T,/b,0,503 | T,/a,0,304', 'read /a 9, read /a 9'],
  ['timestamp,path,bytes,antwort | T,/a,9,200 OK | T,/b,0,404 Not Found', 'read /a 9'],
  ['timestamp,path,bytes,x | T,/a,9,206.0 | T,/b,7,403.0 | T,/b,7,499.0', 'read /a 9'],
  [`timestamp,path,bytes,x | T,/b,7,0${' | T,/a,9,200'.repeat(20)}`, Array(20).fill('read /a 9').join(', ')],
  ['date,url,bytes,hits | 2024-03-01,/a,9,2 | 2024-03-02,/a,9,1', 'read /a 9, read /a 9, read /a 9'],
  ['timestamp,key,range_start,bytes | T,a,0,100 | T,a,100,100', 'read a 100, read a 200'],
  ['timestamp,path,bytes | T,/a,4096 | T,/a,100 | T,/a,4096', 'read /a 4096, read /a 4096, read /a 4096'],
  ['timestamp,lba,sectors | T,8,8 | T,8,8', 'read 8 4096, read 8 4096'],
  ['timestamp,path,payload_size | T,/a,9 | T,/a,9', 'read /a 9, read /a 9'],
  ['timestamp,host,inode,size | T,n1,17,9 | T,n2,17,90', 'read n1/17 9, read n2/17 90'],
  ['asu,lba,size,timestamp | 0,8,512,T | 1,8,512,T', 'read 0/8 512, read 1/8 512'],
  ['timestamp,path,size,shelf | T,a,9,x | T,a,70,y | T,a,9,x', 'read x/a 9, read y/a 70, read x/a 9'],
  ['path,size,mtime,what | /a,9,T,file | /b,9,T,directory', 'present /a 9'],
  ['started,time,url | 2024-03-01T09:00:00Z,12,/a | 2024-03-01T09:00:01Z,4,/b', 'read /a 1, read /b 1'],
  ['id,timestamp,document | 1,T,a | 2,T,a | 3,T,b', 'read a 1, read a 1, read b 1'],
  ['timestamp,name,target | T,ann,/a/b.txt | T,ann,/a/c.txt', 'read /a/b.txt 1, read /a/c.txt 1'],
  ['ts,path,request | T,/var/log/x,/a | T,/var/log/x,/b', 'read /a 1, read /b 1'],
  ['zeit,path | T,/a | T,/a', 'read /a 1, read /a 1'],
])('%j is read by what its values show, with a note', async (text, expected) => {
  const result = await read(table(text));
  expect([told(result), result.cautions]).toEqual([expected, '']);
  expect(result.warnings).toContain('so it was used');
});

test('the flag in that note undoes it', async () => {
  const text = table('timestamp,path,bytes,x | T,/a,9,200 | T,/b,7,404');
  expect((await read(text)).warnings).toContain('as by --columns status=x. --columns ignore=x');
  expect(told(await read(text, { columns: { ignore: 'x' } }))).toBe('read /a 9, read /b 7');
});

test.each([
  ['timestamp,path,bytes,direction | T,/a,9,in | T,/a,9,out', 'op=direction with --ops'],
  ['timestamp,path,bytes,state | T,/a,9,0 | T,/b,9,1', 'status=state'],
  ['timestamp,path,bytes,hits | T,/a,9,1 | T,/a,9,2 | T,/a,9,3', 'count=hits'],
  ['timestamp,path,bytes,weight | T,/a,9,7 | T,/b,9,2', 'count=weight'],
  ['timestamp,key,sector,bytes | T,a,0,100 | T,a,8,100', 'offset=sector'],
  ['timestamp,path,blocks | T,/a,8 | T,/a,8', 'size=blocks'],
  ['timestamp,path,size,share | T,/a,9,x | T,/a,9,y', 'file=share+path'],
  ['timestamp,path,size,bytes_written | T,/a,90,0 | T,/a,90,90', 'ignore=bytes_written'],
  ['file,size,created,deleted | a,9,T,T | b,8,T,T', 'ignore=deleted'],
  ['file,size,reads,last_access | a,9,17,T | b,8,3,T', 'ignore=reads'],
])('%j gets a caution with --columns %s', async (text, flag) => {
  const { cautions } = await read(table(text));
  expect(cautions).toContain(`--columns ${flag}`);
  const [, role, column] = /(\w+)=(\S+) ends this caution/.exec(cautions);
  expect((await read(table(text), { columns: { [role]: column } })).cautions).toBe('');
});

test.each([
  ['io_type', 'R', 'W', 'write'],
  ['x', '200', '404', 'read'],
])('%s is used though it is dull in the first rows of a long table', async (title, usual, other, last) => {
  const { events } = await read(
    table(`timestamp,path,size,${title}${` | T,/a,9,${usual}`.repeat(1500)} | T,/a,9,${other}`),
  );
  expect([events.length, events.at(-1).op]).toEqual([last === 'write' ? 1501 : 1500, last]);
});

test.each([
  'timestamp,op,path,bytes,result,duration_ms,agent | T,read,/a,9,OK,4,x | T,read,/a,9,OK,7,y',
  'timestamp,url,bytes,cache_status,region,device | T,/a,9,HIT,eu,phone | T,/a,9,MISS,us,desktop',
  'timestamp,host,url,bytes,content_type,referer | T,a,/a,9,text/html,/x | T,b,/a,9,text/html,/y',
  'time,op,file,size,volume,site | T,read,a,9,t1,x | T,write,a,10,t2,y | T,read,a,10,t2,x',
  'timestamp,path,size,mtime | T,/a,9,1609283600 | T,/b,9,1609283600',
  'timestamp,key,size,url | T,a,9,https://host/bucket/ | T,b,9,https://host/bucket/',
  'timestamp,path,size,ms | T,/a,9,200 | T,/b,9,317 | T,/c,9,404',
])('%j gets none, and no further column is used', async (text) => {
  const { cautions, warnings } = await read(table(text));
  expect([cautions, warnings]).toEqual(['', '']);
});

test.each([
  ['time,url,bytes | 0.02,/a,9 | 0.5,/b,8 | 0.01,/a,9 | 0.3,/b,8 | 0.04,/a,9', /look like durations/],
  ['path,size,last_access_days | /a,9,17 | /b,8,200', /If they are ages/],
  ['ts,name | T,read | T,write', /holds operations/],
  ['time,id,size | 9,a,T | 70,b,T', /seems to hold the times/],
  ['timestamp,key,size (blocks) | T,a,8', /not in bytes/],
  ['zeit,path | T,/a | T,/b', /--columns time=zeit/],
  ['beginn,ende,path | T,T,/a | T,T,/a', /--columns time=beginn/],
  ['timestamp,name,from,to | T,ann,/a/b,/a/c | T,ann,/a/c,/a/d', /--columns file=from/],
  ['timestamp,name,target | T,a,/srv/x | T,b,/srv/x', /--columns file=target/],
  ['path,size | /a,9 | /b,8', /--as listing or --as log/],
  ['path,size,created_at | /a,9,T | /a,9,T', /--as log or --as listing/],
  ['path,size,mtime,atime | /a,9,1609283600,T | /a,9,1609283600,T', /--as log or --as listing/],
])('%j is refused', (text, message) => expect(read(table(text))).rejects.toThrow(message));

test.each([
  ['timestamp,directory,filename,size | T,/a,x,9 | T,/b,x,8', {}, '/a/x 9, /b/x 8'],
  ['timestamp,filename,path,size | T,x,/a/x,9 | T,x,/b/x,8', {}, '/a/x 9, /b/x 8'],
  ['time,request,status,bytes | T,GET /a HTTP/1.1,200,9 | T,POST /a HTTP/1.1,200,3', {}, '/a 9'],
  ['timestamp,key,file_size,offset,length | T,a,5000,0,100', {}, 'a 5000'],
  ['ts,method,path,status,bytes_sent,bytes_received | T,PUT,/u,200,2,700', {}, '/u 700'],
  ['timestamp,path,bytes,rc | T,/a,9,0 | T,/b,0,-2 | T,/c,1,denied', { status: 'rc' }, '/a 9'],
  ['timestamp,path,bytes | T,/a,4096 | T,/a,100', { sent: 'bytes' }, '/a 4096, /a 4096'],
  ['ts,id,http.uri,size,log.offset | T,r1,v2/a,9,17', {}, 'v2/a 9'],
  ['time,file,path,size | T,server.go:17,/a,9', {}, '/a 9'],
  ['key,size | a,9 | b,8 | a,9', {}, 'a 9, b 8, a 9'],
  ['[ | {"ts":T,"http":{"url":"/a", | "size":9}} | ]', {}, '/a 9'],
])('%j with %j is read rightly', async (text, columns, expected) => {
  const { events, cautions } = await read(table(text), { columns });
  expect([events.map(({ file, size }) => `${file} ${size}`).join(', '), cautions]).toEqual([expected, '']);
});
