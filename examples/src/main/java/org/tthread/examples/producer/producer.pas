{ The original of Producer.java. Compile with: fpc producer.pas }
program Producer;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}
{$APPTYPE CONSOLE}

uses
  {$IFDEF UNIX}cthreads,{$ENDIF} Classes, SysUtils, SyncObjs;

const
  Count = 5;

type
  { Holds one item. The two auto-reset events make its users take turns. }
  TSlot = class
  private
    FEmpty, FFull: TEvent;
    FItem: Integer;
  public
    constructor Create;
    destructor Destroy; override;
    procedure Put(Item: Integer);
    function Take: Integer;
  end;

  TProducer = class(TThread)
  private
    FSlot: TSlot;
  protected
    procedure Execute; override;
  public
    constructor Create(Slot: TSlot);
  end;

  TConsumer = class(TThread)
  private
    FSlot: TSlot;
    FItem: Integer;
    procedure Report;
  protected
    procedure Execute; override;
  public
    constructor Create(Slot: TSlot);
  end;

constructor TSlot.Create;
begin
  inherited Create;
  FEmpty := TEvent.Create(nil, False, True, '');
  FFull := TEvent.Create(nil, False, False, '');
end;

destructor TSlot.Destroy;
begin
  FEmpty.Free;
  FFull.Free;
  inherited;
end;

procedure TSlot.Put(Item: Integer);
begin
  FEmpty.WaitFor(INFINITE);
  FItem := Item;
  FFull.SetEvent;
end;

function TSlot.Take: Integer;
begin
  FFull.WaitFor(INFINITE);
  Result := FItem;
  FEmpty.SetEvent;
end;

constructor TProducer.Create(Slot: TSlot);
begin
  inherited Create(False);
  FSlot := Slot;
end;

procedure TProducer.Execute;
var
  I: Integer;
begin
  for I := 1 to Count do
    FSlot.Put(I * I);
  ReturnValue := Count;
end;

constructor TConsumer.Create(Slot: TSlot);
begin
  inherited Create(False);
  FSlot := Slot;
end;

procedure TConsumer.Execute;
var
  I: Integer;
begin
  for I := 1 to Count do
  begin
    FItem := FSlot.Take;
    ReturnValue := ReturnValue + FItem;
    Synchronize(Report);
  end;
end;

procedure TConsumer.Report;
begin
  if GetCurrentThreadId = MainThreadID then
    WriteLn('Consumed ', FItem, ', reported on the main thread')
  else
    WriteLn('Consumed ', FItem, ', reported on a worker');
end;

var
  Slot: TSlot;
  Source: TProducer;
  Sink: TConsumer;
begin
  Slot := TSlot.Create;
  Source := TProducer.Create(Slot);
  Sink := TConsumer.Create(Slot);
  try
    while not Sink.Finished do
      CheckSynchronize(10);
    WriteLn('Produced ', Source.WaitFor, ' items');
    WriteLn('Their sum is ', Sink.WaitFor);
  finally
    Sink.Free;
    Source.Free;
    Slot.Free;
  end;
end.
