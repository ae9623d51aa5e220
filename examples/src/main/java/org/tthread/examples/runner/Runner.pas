{ The original of the Java in this folder, written for the VCL. It was not compiled.
  The form needs no .dfm: Application.CreateForm(TRunnerWindow, Window) shows it,
  and runs the command line that is the program's first parameter. }
unit Runner;

interface

uses
  Winapi.Messages, Winapi.Windows, System.Classes, System.SysUtils,
  Vcl.Controls, Vcl.ExtCtrls, Vcl.Forms, Vcl.StdCtrls;

const
  WM_LINE = WM_USER + 1; // LParam is from StrNew, and the receiver disposes of it.

type
  TRunner = class(TThread)
  private
    FCommand: string;
    FForm: HWND;
    FStop: THandle;
    FLine: AnsiString;
    procedure PostOutput(Pipe: THandle);
    procedure PostLine;
  protected
    procedure Execute; override;
  public
    constructor Create(const Command: string; Form: HWND);
    destructor Destroy; override;
    procedure Stop;
  end;

  TRunnerWindow = class(TForm)
  private
    FOutput: TMemo;
    FStatus: TLabel;
    FStop: TButton;
    FTimer: TTimer;
    FStartedAt: UInt64;
    FRunner: TRunner;
    FRecent: TStringList;
    FLines, FLinesShown: Int64;
    procedure AddLine(var Message: TMessage); message WM_LINE;
    procedure FormDestroy(Sender: TObject);
    procedure RunnerDone(Sender: TObject);
    procedure ShowState(const State: string);
    procedure StopClick(Sender: TObject);
    procedure Tick(Sender: TObject);
  public
    constructor Create(AOwner: TComponent); override;
  end;

implementation

const
  PollMs = 50;
  LongestLine = 4096;
  KeptLines = 1000;

constructor TRunner.Create(const Command: string; Form: HWND);
begin
  inherited Create(True);
  FCommand := Command;
  FForm := Form;
  FStop := CreateEvent(nil, True, False, nil);
end;

destructor TRunner.Destroy;
begin
  Stop;
  inherited; // Waits for the thread.
  CloseHandle(FStop);
end;

procedure TRunner.Stop;
begin
  Terminate;
  SetEvent(FStop);
end;

procedure TRunner.Execute;
var
  Security: TSecurityAttributes;
  Startup: TStartupInfo;
  Process: TProcessInformation;
  Pipe, ChildEnd: THandle;
  Handles: array[0..1] of THandle;
  Code: DWORD;
begin
  Security := Default(TSecurityAttributes);
  Security.nLength := SizeOf(Security);
  Security.bInheritHandle := True;
  if not CreatePipe(Pipe, ChildEnd, @Security, 0) then RaiseLastOSError;
  try
    Startup := Default(TStartupInfo);
    Startup.cb := SizeOf(Startup);
    Startup.dwFlags := STARTF_USESTDHANDLES;
    Startup.hStdOutput := ChildEnd;
    Startup.hStdError := ChildEnd;
    UniqueString(FCommand);
    if not CreateProcess(nil, PChar(FCommand), nil, nil, True, CREATE_NO_WINDOW, nil, nil,
      Startup, Process) then RaiseLastOSError;
    try
      Handles[0] := FStop;
      Handles[1] := Process.hProcess;
      repeat
        PostOutput(Pipe);
      until WaitForMultipleObjects(2, @Handles, False, PollMs) <> WAIT_TIMEOUT;
      PostOutput(Pipe);
      if FLine <> '' then PostLine;
    finally
      TerminateProcess(Process.hProcess, 1);
      WaitForSingleObject(Process.hProcess, INFINITE);
      GetExitCodeProcess(Process.hProcess, Code);
      ReturnValue := Integer(Code);
      CloseHandle(Process.hThread);
      CloseHandle(Process.hProcess);
    end;
  finally
    CloseHandle(ChildEnd);
    CloseHandle(Pipe);
  end;
end;

procedure TRunner.PostOutput(Pipe: THandle);
var
  Available, Count: DWORD;
  Bytes: AnsiString;
  Next: AnsiChar;
begin
  while not Terminated and PeekNamedPipe(Pipe, nil, 0, nil, @Available, nil) and (Available > 0) do
  begin
    SetLength(Bytes, Available);
    if not ReadFile(Pipe, Bytes[1], Available, Count, nil) then RaiseLastOSError;
    SetLength(Bytes, Count);
    for Next in Bytes do
    begin
      if not (Next in [#10, #13]) then FLine := FLine + Next;
      if (Next = #10) or (Length(FLine) = LongestLine) then PostLine;
    end;
  end;
end;

procedure TRunner.PostLine;
var
  Text: PChar;
begin
  Text := StrNew(PChar(string(FLine)));
  FLine := '';
  while not PostMessage(FForm, WM_LINE, 0, LPARAM(Text)) do
    if (GetLastError <> ERROR_NOT_ENOUGH_QUOTA)
      or (WaitForSingleObject(FStop, PollMs) <> WAIT_TIMEOUT) then
    begin
      StrDispose(Text);
      Exit;
    end;
end;

constructor TRunnerWindow.Create(AOwner: TComponent);
begin
  inherited CreateNew(AOwner);
  Caption := 'Another program''s output';
  OnDestroy := FormDestroy;
  FOutput := TMemo.Create(Self);
  FOutput.Parent := Self;
  FOutput.Align := alClient;
  FOutput.ReadOnly := True;
  FStatus := TLabel.Create(Self);
  FStatus.Parent := Self;
  FStatus.Align := alBottom;
  FStop := TButton.Create(Self);
  FStop.Parent := Self;
  FStop.Align := alBottom;
  FStop.Caption := 'Stop';
  FStop.OnClick := StopClick;
  FRecent := TStringList.Create;
  FStartedAt := GetTickCount64;
  FTimer := TTimer.Create(Self);
  FTimer.Interval := 100;
  FTimer.OnTimer := Tick;
  FRunner := TRunner.Create(ParamStr(1), Handle);
  FRunner.OnTerminate := RunnerDone;
  FRunner.Start;
end;

procedure TRunnerWindow.FormDestroy(Sender: TObject);
begin
  FreeAndNil(FRunner);
  FRecent.Free;
end;

procedure TRunnerWindow.AddLine(var Message: TMessage);
begin
  FRecent.Add(PChar(Message.LParam));
  StrDispose(PChar(Message.LParam));
  Inc(FLines);
  if FLines > KeptLines then FRecent.Delete(0);
end;

procedure TRunnerWindow.RunnerDone(Sender: TObject);
var
  Done: TRunner;
begin
  Done := TRunner(Sender);
  FTimer.Enabled := False;
  FStop.Enabled := False;
  if Done.FatalException <> nil then
    FStatus.Caption := 'Failed: ' + Exception(Done.FatalException).Message
  else if Done.Terminated then
    ShowState('Stopped')
  else
    ShowState('Exit code ' + IntToStr(Done.ReturnValue));
end;

procedure TRunnerWindow.ShowState(const State: string);
begin
  if FLinesShown <> FLines then
  begin
    FLinesShown := FLines;
    FOutput.Text := FRecent.Text;
    SendMessage(FOutput.Handle, WM_VSCROLL, SB_BOTTOM, 0);
  end;
  FStatus.Caption :=
    Format('%s, %.1f s, lines: %d', [State, (GetTickCount64 - FStartedAt) / 1000, FLines]);
end;

procedure TRunnerWindow.StopClick(Sender: TObject);
begin
  FRunner.Stop;
end;

procedure TRunnerWindow.Tick(Sender: TObject);
begin
  ShowState('Running');
end;

end.
