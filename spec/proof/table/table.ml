(* Runs the functions that TableExtract.v takes from TableModel.v and TableSpec.v. This file knows no rule.

     table graph|calls PARENTS NAMES FAULTS [greedy] [piggyback] [cancel] [FILE]

   "graph" prints the state graph of a table at each node, in the format of graph.ml.
   "calls" makes the calls in FILE, one a line, and prints for each the effects and the table after it.
   NAMES are in Java's order. *)
open Steps

let mode, parents, labels, max_faults, options =
  match Array.to_list Sys.argv with
  | _ :: (("graph" | "calls") as mode) :: parents :: labels :: faults :: options ->
      let split text = Array.of_list (String.split_on_char ',' text) in
      (mode, Array.map int_of_string (split parents), split labels, int_of_string faults, options)
  | _ ->
      prerr_endline "usage: table graph|calls PARENTS NAMES FAULTS [OPTION]... [FILE]";
      exit 2

let size = Array.length parents
let nodes = List.init size Fun.id
let all_names = List.init (Array.length labels) Fun.id

let config =
  let flag name = List.mem name options in
  { size; root = List.find (fun n -> parents.(n) = n) nodes; parent = Array.get parents;
    greedy = flag "greedy"; piggyback = flag "piggyback"; cancel = flag "cancel"; maxFaults = max_faults }

let number = string_of_int
let words = String.concat " "
let list text items = "[" ^ String.concat ", " (List.map text items) ^ "]"

let kinds =
  [ ("request", REQUEST); ("privilege", PRIVILEGE); ("privilege+request", PRIVILEGE_REQUEST);
    ("mine", MINE); ("yours", YOURS) ]

let message_text = function
  | Listed x -> "listed:" ^ labels.(x)
  | EndOfList -> "end"
  | Signal (x, k) -> fst (List.find (fun (_, k') -> k' = k) kinds) ^ ":" ^ labels.(x)

let node_text s =
  words [ Option.fold ~none:"?" ~some:number s.holder; list number s.queue; Printf.sprintf "%b %b" s.asked s.using_ ]

let linked = Array.init size (fun n -> List.filter (fun m -> m <> n && (parents.(m) = n || parents.(n) = m)) nodes)

let table_text n t =
  let set member = list number (List.filter member linked.(n)) in
  let stored x = Option.map (fun s -> labels.(x) ^ "=" ^ node_text s) (get t.names0 x) in
  let listed m = number m ^ "=" ^ list (Array.get labels) (List.sort_uniq compare (t.lists m)) in
  words
    [ node_text t.rest.node; set t.rest.up; set t.rest.heard; list Fun.id (List.filter_map stored all_names);
      list listed (List.filter (fun m -> t.lists m <> []) linked.(n)); set t.ended ]

(* A step wraps the functions of a state in new ones. Tables keep a look-up from growing with the depth. *)
let tabulate f = Array.get (Array.init size f)

let tabulate_table t =
  { t with
    rest = { t.rest with up = tabulate t.rest.up; heard = tabulate t.rest.heard };
    lists = tabulate t.lists; ended = tabulate t.ended }

let graph () =
  let open Table in
  let pairs xs ys = List.concat_map (fun x -> List.map (fun y -> (x, y)) ys) xs in
  let actions =
    List.concat_map (fun (n, x) -> [ Request (n, x); Release (n, x); GiveUp (n, x) ]) (pairs nodes all_names)
    @ List.map (fun n -> Crash n) nodes
    @ List.concat_map (fun (a, b) -> [ Deliver (a, b); Connect (a, b); Break (a, b); Notice (a, b) ])
        (pairs nodes nodes)
  and letter a b message = words [ message_text message; number a; number b ] in
  let label s = function
    | Request (n, x) -> words [ "request"; labels.(x); number n ]
    | Release (n, x) -> words [ "release"; labels.(x); number n ]
    | GiveUp (n, x) -> words [ "cancel"; labels.(x); number n ]
    | Crash n -> "crash " ^ number n
    | Deliver (a, b) -> "deliver " ^ letter a b (List.hd (s.wire a b))
    | Connect (a, b) -> Printf.sprintf "connect %d %d" a b
    | Break (a, b) -> Printf.sprintf "break %d %d" a b
    | Notice (a, b) -> Printf.sprintf "notice %d %d" a b
  and text s =
    let flying = List.concat_map (fun (b, a) -> List.map (letter a b) (s.wire a b)) (pairs nodes nodes) in
    words [ list (fun n -> table_text n (s.table n)) nodes; list Fun.id flying; number s.faults ]
  in
  let seen = Hashtbl.create 65536 and todo = Queue.create () in
  let visit s =
    let key = text s in
    if not (Hashtbl.mem seen key) then (
      Hashtbl.add seen key (Hashtbl.length seen);
      let table = tabulate (fun n -> tabulate_table (s.table n)) and wire = tabulate (fun a -> tabulate (s.wire a)) in
      Queue.add (key, { s with table; wire }) todo);
    Hashtbl.find seen key
  in
  ignore (visit (coq_Init config));
  while not (Queue.is_empty todo) do
    let key, s = Queue.pop todo in
    let edge a = Option.map (fun s' -> label s a ^ "\t" ^ number (visit s')) (coq_Next config s a) in
    print_string (String.concat "\t" (key :: List.filter_map edge actions) ^ "\n")
  done

let calls file =
  let tables = Array.init size (boot config) in
  let name label = List.find (fun x -> labels.(x) = label) all_names in
  let message text =
    match String.split_on_char ':' text with
    | [ "end" ] -> EndOfList
    | [ "listed"; x ] -> Listed (name x)
    | [ k; x ] -> Signal (name x, List.assoc k kinds)
    | _ -> failwith ("not a message: " ^ text)
  in
  let call n t = function
    | [ "boot" ] -> Some (boot config n, [])
    | [ "request"; x ] -> Some (request config n t (name x))
    | [ "release"; x ] -> Some (release config n t (name x))
    | [ "cancel"; x ] -> Some (cancel0 config n t (name x))
    | [ "connect"; m ] -> Some (connect config n t (int_of_string m))
    | [ "disconnect"; m ] -> Some (disconnect t (int_of_string m), [])
    | [ ("receive" | "try"); m; text ] -> receive config n t (int_of_string m) (message text)
    | other -> failwith ("not a call: " ^ words other)
  and effect = function
    | Send (m, message) -> words [ "send"; number m; message_text message ]
    | Enter x -> "enter " ^ labels.(x)
    | Heard m -> "heard " ^ number m
  and input = open_in file in
  try
    while true do
      let line = String.split_on_char ' ' (input_line input) in
      let n = int_of_string (List.hd line) and arguments = List.tl line in
      match call n tables.(n) arguments with
      | None -> print_string ("refused " ^ table_text n tables.(n) ^ "\n")
      | Some (t, effects) ->
          if List.hd arguments <> "try" then tables.(n) <- t;
          print_string (list effect effects ^ " " ^ table_text n t ^ "\n")
    done
  with End_of_file -> ()

let () = if mode = "graph" then graph () else calls (List.hd (List.rev options))
