{ The original of the Java in this folder, written for the VCL. It was not compiled.
  The form needs no .dfm: Application.CreateForm(TSortWindow, Window) shows it. }
unit SortRace;

interface

uses
  System.Classes, System.SysUtils, Vcl.Controls, Vcl.Forms, Vcl.Graphics, Vcl.StdCtrls;

type
  TValues = TArray<Integer>;
  TAlgorithm = (alInsertion, alShell, alComb);

  TBars = class(TGraphicControl)
  private
    FValues: TValues;
    FSwaps: Integer;
  protected
    procedure Paint; override;
  public
    procedure Reset(const Values: TValues);
    procedure Swap(I, J: Integer);
  end;

  TSorter = class(TThread)
  private
    FAlgorithm: TAlgorithm;
    FValues: TValues;
    FBars: TBars;
    function Order(I, J: Integer): Boolean;
    procedure InsertionSort(Gap: Integer);
    procedure CombSort;
  protected
    procedure Execute; override;
  public
    constructor Create(Algorithm: TAlgorithm; const Values: TValues; Bars: TBars);
  end;

  TSortWindow = class(TForm)
  private
    FBars: array[TAlgorithm] of TBars;
    FSorters: array[TAlgorithm] of TSorter;
    FAgain: TButton;
    FRunning: Integer;
    procedure Start(Sender: TObject);
    procedure SorterDone(Sender: TObject);
    procedure Stop;
  public
    constructor Create(AOwner: TComponent); override;
    destructor Destroy; override;
  end;

implementation

const
  Count = 40;
  PauseMs = 6;
  Titles: array[TAlgorithm] of string = ('Insertion sort', 'Shell sort', 'Comb sort');

procedure TBars.Reset(const Values: TValues);
begin
  FValues := Copy(Values);
  FSwaps := 0;
  Invalidate;
end;

procedure TBars.Swap(I, J: Integer);
var
  Held: Integer;
begin
  Held := FValues[I];
  FValues[I] := FValues[J];
  FValues[J] := Held;
  Inc(FSwaps);
  Invalidate;
end;

procedure TBars.Paint;
var
  I: Integer;
begin
  Canvas.Brush.Color := clWhite;
  Canvas.FillRect(ClientRect);
  Canvas.TextOut(8, 8, Format('%s, swaps: %d', [Caption, FSwaps]));
  for I := 0 to High(FValues) do
  begin
    if FValues[I] = I + 1 then Canvas.Brush.Color := clGreen else Canvas.Brush.Color := clSkyBlue;
    Canvas.FillRect(Rect(I * Width div Count, Height - FValues[I] * (Height - 32) div Count,
      (I + 1) * Width div Count - 1, Height));
  end;
end;

constructor TSorter.Create(Algorithm: TAlgorithm; const Values: TValues; Bars: TBars);
begin
  inherited Create(True);
  FAlgorithm := Algorithm;
  FValues := Copy(Values);
  FBars := Bars;
end;

procedure TSorter.Execute;
begin
  case FAlgorithm of
    alInsertion: InsertionSort(1);
    alShell: begin InsertionSort(13); InsertionSort(4); InsertionSort(1) end;
    alComb: CombSort;
  end;
end;

procedure TSorter.InsertionSort(Gap: Integer);
var
  I, J: Integer;
begin
  for I := Gap to High(FValues) do
  begin
    J := I;
    while (J >= Gap) and Order(J - Gap, J) do
      Dec(J, Gap);
  end;
end;

procedure TSorter.CombSort;
var
  Gap, I: Integer;
begin
  Gap := Length(FValues) * 10 div 13;
  while Gap > 1 do
  begin
    for I := Gap to High(FValues) do
      Order(I - Gap, I);
    Gap := Gap * 10 div 13;
  end;
  InsertionSort(1);
end;

function TSorter.Order(I, J: Integer): Boolean;
var
  Held: Integer;
begin
  if Terminated then
    Abort;
  if FValues[I] <= FValues[J] then
    Exit(False);
  Held := FValues[I];
  FValues[I] := FValues[J];
  FValues[J] := Held;
  Synchronize(procedure begin FBars.Swap(I, J) end);
  Sleep(PauseMs);
  Result := True;
end;

constructor TSortWindow.Create(AOwner: TComponent);
var
  Algorithm: TAlgorithm;
begin
  inherited CreateNew(AOwner);
  Caption := 'Three sorting threads';
  ClientWidth := 888;
  ClientHeight := 344;
  for Algorithm := Low(TAlgorithm) to High(TAlgorithm) do
  begin
    FBars[Algorithm] := TBars.Create(Self);
    FBars[Algorithm].Parent := Self;
    FBars[Algorithm].Caption := Titles[Algorithm];
    FBars[Algorithm].SetBounds(12 + 292 * Ord(Algorithm), 12, 280, 280);
  end;
  FAgain := TButton.Create(Self);
  FAgain.Parent := Self;
  FAgain.Caption := 'Shuffle and sort';
  FAgain.SetBounds(736, 304, 140, 28);
  FAgain.OnClick := Start;
  Randomize;
  Start(nil);
end;

destructor TSortWindow.Destroy;
begin
  Stop;
  inherited;
end;

procedure TSortWindow.Start(Sender: TObject);
var
  Values: TValues;
  Algorithm: TAlgorithm;
  I: Integer;
begin
  Stop;
  FAgain.Enabled := False;
  Values := nil;
  for I := 1 to Count do
    Insert(I, Values, Random(I));
  for Algorithm := Low(TAlgorithm) to High(TAlgorithm) do
  begin
    FBars[Algorithm].Reset(Values);
    FSorters[Algorithm] := TSorter.Create(Algorithm, Values, FBars[Algorithm]);
    FSorters[Algorithm].OnTerminate := SorterDone;
    Inc(FRunning);
    FSorters[Algorithm].Start;
  end;
end;

procedure TSortWindow.SorterDone(Sender: TObject);
begin
  Dec(FRunning);
  FAgain.Enabled := FRunning = 0;
end;

procedure TSortWindow.Stop;
var
  Algorithm: TAlgorithm;
begin
  for Algorithm := Low(TAlgorithm) to High(TAlgorithm) do
    FreeAndNil(FSorters[Algorithm]);
end;

end.
