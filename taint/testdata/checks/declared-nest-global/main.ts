import { Body, Controller, Param, Post, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { IsAlphanumeric, IsNotEmpty } from 'class-validator';
import { execSync } from 'child_process';

class Room {
  @IsAlphanumeric() name: string;
  @IsNotEmpty() note: string;
}

@Controller()
export class Rooms {
  @Post(':floor')
  add(@Param('floor') floor: number, @Body() room: Room, @Body() raw: any) {
    execSync(`add ${floor} ${room.name}`);
    execSync('add ' + room.note); // want command-injection
    execSync('add ' + raw.name); // want command-injection
  }
}

async function start() {
  const app = await NestFactory.create(Rooms);
  app.useGlobalPipes(new ValidationPipe({ transform: true }));
}
